package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/knapwalk/knapwalk/solver"
)

// model is a problem with one more constraint, Σ risk·x ≤ riskLimit. Problem.Constraints
// could hold it; this program shows the loop for one that it could not.
type model struct {
	solver.Problem
	risks     []float64
	riskLimit float64
}

// plan is a choice that meets the budget and the count, and perhaps the risk limit.
type plan struct {
	amounts     []float64
	value, risk float64
}

// result is a plan within every limit, and a bound that no such plan passes.
type result struct {
	plan
	bound     float64
	riskPrice float64
	solves    int
}

// tolerance is the relative gap at which the search stops.
const tolerance = 1e-10

// optimise moves the risk limit into the objective at a price ν ≥ 0. What is left,
//
//	L(ν) = ν·riskLimit + max Σ (value − ν·risk)·x,
//
// is one call of solver.Solve. Every L(ν) bounds the optimum, and the least equals
// it. Each plan is a line below the convex L, so the search holds one plan over
// the limit and one within it, and tries the price at which their lines cross.
// When no plan is better there, the mix of the two that just meets the limit is optimal.
func optimise(ctx context.Context, m model) (result, error) {
	over, err := m.best(ctx, 1, 0)
	if err != nil || over.risk <= m.riskLimit {
		return result{plan: over, bound: over.value, solves: 1}, err
	}
	within, err := m.best(ctx, 0, 1)
	if err != nil {
		return result{}, err
	}
	if within.risk > m.riskLimit {
		return result{}, fmt.Errorf("infeasible: the least risk is %g", within.risk)
	}
	for solves := 3; solves <= 200; solves++ {
		price := max(0, (over.value-within.value)/(over.risk-within.risk))
		next, err := m.best(ctx, 1, price)
		if err != nil {
			return result{}, err
		}
		bound := next.value + price*(m.riskLimit-next.risk)
		if mixed := m.mix(over, within); bound-mixed.value <= tolerance*math.Abs(bound) {
			return result{plan: mixed, bound: bound, riskPrice: price, solves: solves}, nil
		}
		if next.risk > m.riskLimit {
			over = next
		} else {
			within = next
		}
	}
	return result{}, errors.New("the search did not converge")
}

// best solves the subproblem whose values are share·value − price·risk.
func (m model) best(ctx context.Context, share, price float64) (plan, error) {
	p := m.Problem
	p.Values = make([]float64, len(m.Values))
	for j := range p.Values {
		p.Values[j] = share*m.Values[j] - price*m.risks[j]
	}
	s, err := solver.Solve(ctx, p)
	if err != nil {
		return plan{}, err
	}
	if s.Status == solver.Infeasible {
		return plan{}, fmt.Errorf("infeasible because of the %s", s.Cause)
	}
	// The bound holds only if the subproblem's answer is optimal, which Verify proves.
	return m.plan(s.Amounts(p)), solver.Verify(p, s)
}

// mix returns the blend of two plans whose risk is the limit.
func (m model) mix(over, within plan) plan {
	share := (m.riskLimit - within.risk) / (over.risk - within.risk)
	amounts := make([]float64, len(m.Values))
	for j, x := range within.amounts {
		amounts[j] = x + share*(over.amounts[j]-x)
	}
	return m.plan(amounts)
}

func (m model) plan(amounts []float64) plan {
	return plan{amounts: amounts, value: dot(m.Values, amounts), risk: dot(m.risks, amounts)}
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for j := range a {
		sum += a[j] * b[j]
	}
	return sum
}
