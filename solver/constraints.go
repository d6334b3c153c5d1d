package solver

import (
	"context"
	"errors"
	"math"

	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/solver/internal/constraints"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/search"
	"github.com/knapwalk/knapwalk/solver/internal/simplex"
)

// Constraint limits the total of coefficient times amount over some items. It
// needs a Min, a Max or both, as in Max: new(3.0). A total may miss them by
// [Tolerance] of the sizes of its terms.
type Constraint struct {
	Name         string    // a label; no part of the answer
	Items        []int     // the items that count, each at most once; empty means all
	Coefficients []float64 // what one unit of each of them adds; empty means 1 for each
	Min, Max     *float64  // least and greatest total; nil means none
}

// The most constraints of a problem, and the most items that they may count in all.
const (
	MaxConstraints       = 10_000
	MaxConstraintEntries = 32_000_000
)

// solveConstrained is Solve with constraints, or with the options Best and Differ.
func solveConstrained(ctx context.Context, p Problem, o settings.Settings) (Solution, error) {
	if err := p.Validate(); err != nil {
		return Solution{}, err
	}
	if err := p.checkBest(o); err != nil {
		return Solution{}, err
	}
	switch {
	case len(p.Constraints) == 0 && o.Best <= 1:
		o.Best, o.Differ = 0, 0
		return Solve(ctx, p, func(plain *settings.Settings) { *plain = o })
	case o.RatioList:
		return Solution{}, p.requirePlain("the ratio-list method")
	}
	solve := relaxConstrained
	if p.WholeItems {
		solve = func(ctx context.Context, p *Problem) (Solution, error) { return searchConstrained(ctx, p, o) }
	}
	s, err := solve(ctx, &p)
	isOwn := s.Status != Infeasible || s.Cause == CauseConstraint
	if errors.Is(err, constraints.ErrStuck) || err == nil && isOwn && verifyConstrained(&p, &s) != nil {
		return Solution{}, fieldError("constraints", "no answer could be proven in double precision; "+
			"rows may be nearly parallel, too entangled, or hold numbers of too different sizes")
	}
	return s, err
}

// relaxConstrained solves an LP with constraints.
func relaxConstrained(ctx context.Context, p *Problem) (Solution, error) {
	plain, q, err := p.startConstrained(ctx)
	if q == nil {
		return plain, err
	}
	if q.StartHolds() {
		plain.ConstraintPrices = make([]float64, len(p.Constraints))
		return plain, nil
	}
	r, err := constraints.Relax(q, ctx.Err)
	if err != nil {
		return Solution{}, err
	}
	if r.Amounts == nil {
		return conflictSolution(q, constraints.LPConflict(q, r.Prices, ctx.Err)), ctx.Err()
	}
	b := choiceBuilder{full: plain.Full[:0]}
	for j, x := range r.Amounts {
		if x > 0 {
			b.add(p, j, x)
		}
	}
	s := b.solution()
	for i, price := range r.Prices {
		r.Prices[i] = p.signed(price)
	}
	s.setPrices(q, r.Prices)
	return s, nil
}

// startConstrained solves p as an LP without its constraints. If that is feasible, it also
// states p for package constraints.
func (p *Problem) startConstrained(ctx context.Context) (plain Solution, _ *constraints.Problem, _ error) {
	m := p.model()
	optimum, err := search.Solve(ctx, &m)
	if err != nil {
		return Solution{}, nil, err
	}
	if plain = p.solution(&optimum); plain.Status != Optimal {
		return plain, nil, nil
	}
	q := &constraints.Problem{
		Program: simplex.Program{Values: p.Values, Lower: p.LowerBounds, Upper: p.UpperBounds, Rows: p.rows(), Tolerance: Tolerance},
		Groups:  len(p.Groups), Start: plain.Amounts(*p),
	}
	if p.Minimize {
		q.Values = make([]float64, len(p.Values))
		for j, value := range p.Values {
			q.Values[j] = -value
		}
	}
	return plain, q, nil
}

// rows lists the groups, the budget, the count and the constraints.
func (p *Problem) rows() []simplex.Row {
	rows := make([]simplex.Row, len(p.Groups), len(p.Groups)+2+len(p.Constraints))
	sizes, members := make([]int, len(p.Groups)), make([]int, len(p.ItemGroups))
	for _, g := range p.ItemGroups {
		sizes[g]++
	}
	for g, size := range sizes {
		rows[g].Items, members = members[:0:size], members[size:]
		rows[g].Lo, rows[g].Hi = p.Groups[g].Count.Bounds()
	}
	for j, g := range p.ItemGroups {
		rows[g].Items = append(rows[g].Items, j)
	}
	budget, count := simplex.Row{Coefficients: p.Weights, Lo: math.Inf(-1), Hi: p.Budget}, simplex.Row{}
	if len(p.Weights) == 0 {
		budget.Items = []int{}
	}
	count.Lo, count.Hi = p.Count.Bounds()
	rows = append(rows, budget, count)
	for _, c := range p.Constraints {
		row := simplex.Row{Coefficients: c.Coefficients}
		if row.Lo, row.Hi = c.bounds(); len(c.Items) > 0 {
			row.Items = c.Items
		}
		rows = append(rows, row)
	}
	return rows
}

// A choiceBuilder makes an optimal Solution, without its evidence, from amounts in the order of their items.
type choiceBuilder struct {
	full          []int
	fractional    []ItemAmount
	value, weight exact.Compensated
}

// add takes an amount above 0 of item j.
func (b *choiceBuilder) add(p *Problem, j int, x float64) {
	if b.value.Add(float64(p.Values[j] * x)); len(p.Weights) > 0 {
		b.weight.Add(float64(p.Weights[j] * x))
	}
	if x == p.UpperBound(j) {
		b.full = append(b.full, j)
	} else {
		b.fractional = append(b.fractional, ItemAmount{j, x})
	}
}

func (b *choiceBuilder) solution() Solution {
	if len(b.full) == 0 {
		b.full = nil // as from the client
	}
	return Solution{Status: Optimal, Objective: b.value.Value(), BudgetUsed: b.weight.Value(), Full: b.full, Fractional: b.fractional}
}

// setPrices gives s the prices of the rows of q.
func (s *Solution) setPrices(q *constraints.Problem, prices []float64) {
	if q.Groups > 0 {
		s.GroupPrices = prices[:q.Groups:q.Groups]
	}
	s.BudgetPrice, s.CountPrice, s.ConstraintPrices = prices[q.BudgetRow()], prices[q.CountRow()], prices[q.FirstConstraint():]
}

func conflictSolution(q *constraints.Problem, c constraints.Conflict) Solution {
	s := Solution{Status: Infeasible, Cause: CauseConstraint}
	for _, row := range c.Rows {
		s.Conflict = append(s.Conflict, row-q.FirstConstraint())
	}
	for i, y := range c.Multipliers {
		c.Multipliers[i] = y + 0 // never −0
	}
	if c.Multipliers != nil {
		s.setPrices(q, c.Multipliers)
	}
	return s
}
