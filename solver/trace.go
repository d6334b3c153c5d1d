package solver

import (
	"context"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/internal/settings"
)

// Trace walks the value curve from the lightest basis, calls visit for that basis
// and after each move, and returns the optimum. Every move adds weight, and θ never
// gets better. The walk ends with the first basis that reaches the budget, or
// where no move improves the objective; the optimum lies on its last segment.
// An infeasible problem has no pivots. Groups and whole items are refused.
//
// visit runs on the caller's goroutine, and the walk waits for it. If it returns
// an error, Trace stops and returns that error. Trace needs O(n) memory.
func Trace(ctx context.Context, p Problem, visit func(Pivot) error, options ...Option) (Solution, error) {
	if err := p.requirePlain("a trace"); err != nil {
		return Solution{}, err
	}
	return trace(ctx, p, visit, settings.Of(options))
}

func trace(ctx context.Context, p Problem, visit func(Pivot) error, o settings.Settings) (Solution, error) {
	if o.ToEnd {
		p.Budget = 0
	}
	if err := p.Validate(); err != nil {
		return Solution{}, err
	}
	follow := route(walkByWindows)
	if o.RatioList {
		if err := checkRatioList(&p); err != nil {
			return Solution{}, err
		}
		follow = walkByRatioList
	}
	m := newModel(&p)
	if o.ToEnd {
		m.budget = math.Inf(1)
	}
	result, err := walkModel(ctx, m, follow, reporter(visit))
	if err != nil {
		return Solution{}, err
	}
	return result.solution(&m), nil
}

// reporter turns each vertex of a walk into a Pivot for visit.
func reporter(visit func(Pivot) error) func(*walk) error {
	if visit == nil {
		return nil
	}
	none := ItemAmount{Item: NoItem}
	e := Pivot{From: none, To: none}
	weight, value := math.Inf(-1), math.Inf(-1)
	return func(w *walk) error {
		l := &w.ledger
		named := func(it item, amount float64) ItemAmount {
			if it.index == l.slack() {
				return none
			}
			return ItemAmount{it.index, amount}
		}
		if e.Step = w.step; e.Step == 0 {
			e.Full = l.fullItems
		} else {
			e.Theta = unsigned(l.sign * w.theta)
			e.From, e.To = named(w.move.from, w.move.fromAfter), named(w.move.to, w.move.toAfter)
		}
		// Every move adds weight and value, though one too small to show may round the other way.
		weight, value = max(weight, l.budgetUsed()), max(value, l.objective())
		e.BudgetUsed, e.Objective = weight, unsigned(l.sign*value)
		e.Fractional = none
		if l.amount > 0 && l.amount < l.threshold.bound {
			e.Fractional = named(l.threshold, l.amount)
		}
		return visit(e)
	}
}

// fullItems lists J.
func (l *ledger) fullItems() []int {
	full := slices.Clone(l.full)
	if l.amount == l.threshold.bound {
		full.Add(l.threshold.index)
	}
	full.Remove(l.slack())
	return listItems(full)
}
