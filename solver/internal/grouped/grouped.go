// Package grouped solves the linear program with a count for each group:
//
//	maximise Σ q·x  subject to  Σ a·x ≤ T,  Σ x ∈ Total,  Σ_g x ∈ Quotas[g],  0 ≤ x ≤ u
//
// At a fixed budget price λ the best choice is greedy in the scores q − λa
// (greedy.go), and its weight falls as λ rises. The search (search.go) keeps a
// light vertex, which fits the budget, and a heavy one, which does not, and
// closes in on the λ at which both are best. It guesses λ from a sample
// (sample.go) and then from the few items on which the two differ (face.go), and
// it stops only on a proof by prices (prices.go).
package grouped

import (
	"context"
	"math"
)

// Range limits a total amount. Hi may be +Inf.
type Range struct{ Lo, Hi float64 }

// Free is the Range that allows any amount.
var Free = Range{0, math.Inf(1)}

// Problem is a model whose numbers the caller has validated.
type Problem struct {
	Values, Weights []float64
	Upper           []float64 // empty means 1 for all
	Group           []int     // index into Quotas; empty means 0 for all
	Quotas          []Range
	Total           Range
	Budget          float64
	Minimize        bool
	Tolerance       float64 // by how much, relatively, a count or the budget may be missed

	// Round stops at the last whole-numbered point on the way to the optimum. It
	// needs whole counts and bounds, and a Tolerance of 0.
	Round bool
}

// UpperBound returns the most that may be taken of item j.
func (p *Problem) UpperBound(j int) float64 {
	if len(p.Upper) == 0 {
		return 1
	}
	return p.Upper[j]
}

// GroupOf returns the group of item j.
func (p *Problem) GroupOf(j int) int {
	if len(p.Group) == 0 {
		return 0
	}
	return p.Group[j]
}

// Fault names the constraint that makes a problem infeasible.
type Fault int

// The faults.
const (
	NoFault     Fault = iota
	BudgetFault       // the lightest choice does not fit
	TotalFault        // the groups cannot make up the total
	GroupFault        // a group's items cannot make up its quota
)

// Prices are dual values. An item's reduced cost is q − Budget·a − Total − Groups[g].
type Prices struct {
	Budget, Total float64
	Groups        []float64
}

// Result is a basic optimum with its prices. With BudgetFault it is the lightest
// choice, and its prices are changes in that choice's weight.
type Result struct {
	Fault   Fault
	Culprit int // with GroupFault, the first group at fault
	Amounts []float64
	Prices  Prices

	// With Problem.Round, the items whose amounts the next whole step would raise
	// and lower. Either may be NoItem.
	Rise, Fall int
}

// NoItem stands in a Result where there is no item to name.
const NoItem = -1

// Solve returns the optimum of p. It fails only if ctx ends.
func Solve(ctx context.Context, p *Problem) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	m := newModel(p)
	if fault, g := m.checkCounts(p.Tolerance); fault != NoFault {
		return Result{Fault: fault, Culprit: g}, nil
	}
	best, fits, err := m.solve(ctx)
	if err == nil && !fits && best.excess <= stretch*p.Tolerance*best.size {
		m.budget += best.excess
		m.slack = max(m.slack/2, 0x1p-51) // what is left of the tolerance; at least the rounding above
		best, fits, err = m.solve(ctx)
	}
	if err == nil && fits && best.price > 0 && (best.price < 0x1p-900 || best.price > 0x1p900) {
		// The true price may lie beyond the range of a float64: shift that range.
		m.priceShift = int(math.Copysign(headroom, best.price-1))
		best, fits, err = m.solve(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	if perValue, _ := m.direction(best.price); 0 < perValue && perValue < 1 {
		m.chooseWeightless(best)
	}
	r := Result{Amounts: make([]float64, len(p.Values)), Prices: m.unscale(best.price)}
	r.Rise, r.Fall = m.origin(m.rise), m.origin(m.fall)
	for i, j := range m.source {
		r.Amounts[j] = best.x[i]
	}
	if !fits {
		r.Fault = BudgetFault
	}
	return r, nil
}

// PricesAt returns the prices of the counts when the budget has the given price.
// For +Inf they are those of the lightest choice, as with BudgetFault. The counts
// of p must be feasible.
func PricesAt(p *Problem, price float64) Prices {
	m := newModel(p)
	m.checkCounts(p.Tolerance)
	price = math.Ldexp(price, m.valueShift-m.weightShift)
	v := m.greedy(m.byScore(price), nil)
	m.certify(v, v, price)
	return m.unscale(price)
}
