package walk

import (
	"context"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// Step is a vertex of a walk, with the move that led to it. Its value and θ are those of maximising.
type Step struct {
	Number               int // 0 for the lightest vertex, which has no move
	Theta, Weight, Value float64
	From, To, Fractional model.Part // each may be of NoItem
	Full                 func() []int
}

// Solve walks a valid model to its optimum.
func Solve(ctx context.Context, m *model.Model) (model.Optimum, error) {
	return Trace(ctx, m, false, nil)
}

// Trace is Solve with a visitor, which may be nil, and a choice of route.
func Trace(ctx context.Context, m *model.Model, byRatioList bool, visit func(*Step) error) (model.Optimum, error) {
	follow := route(walkByWindows)
	if byRatioList {
		follow = walkByRatioList
	}
	o, err := walkModel(ctx, *m, follow, reporter(visit))
	if o.Full != nil {
		o.Full.Remove(m.Slack())
	}
	return o, err
}

// reporter turns each vertex of a walk into a Step for visit.
func reporter(visit func(*Step) error) func(*walk) error {
	if visit == nil {
		return nil
	}
	none := model.Part{Item: model.NoItem}
	e := Step{From: none, To: none, Weight: math.Inf(-1), Value: math.Inf(-1)}
	return func(w *walk) error {
		l := &w.ledger
		named := func(it model.Item, amount float64) model.Part {
			if it.Index == l.Slack() {
				return none
			}
			return model.Part{Item: it.Index, Amount: amount}
		}
		if e.Number = w.step; e.Number == 0 {
			e.Full = w.fullItems
		} else {
			e.Theta = w.theta
			e.From, e.To = named(w.move.From, w.move.FromAfter), named(w.move.To, w.move.ToAfter)
		}
		// Every move adds weight and value, though one too small to show may round the other way.
		e.Weight, e.Value = max(e.Weight, l.BudgetUsed()), max(e.Value, l.Objective())
		e.Fractional = none
		if l.Amount > 0 && l.Amount < l.Threshold.Bound {
			e.Fractional = named(l.Threshold, l.Amount)
		}
		return visit(&e)
	}
}

// fullItems lists J.
func (w *walk) fullItems() []int {
	l := &w.ledger
	full := slices.Clone(l.Full)
	if l.Amount == l.Threshold.Bound {
		full.Add(l.Threshold.Index)
	}
	full.Remove(l.Slack())
	return parallel.List(full)
}
