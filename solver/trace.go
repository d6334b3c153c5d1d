package solver

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/solver/internal/walk"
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
	if o.RatioList {
		if err := checkRatioList(&p); err != nil {
			return Solution{}, err
		}
	}
	m := p.model()
	if o.ToEnd {
		m.Budget = math.Inf(1)
	}
	result, err := walk.Trace(ctx, &m, o.RatioList, p.reporter(visit))
	if err != nil {
		return Solution{}, err
	}
	return p.solution(&result), nil
}

// reporter turns each step of a walk into a Pivot for visit.
func (p *Problem) reporter(visit func(Pivot) error) func(*walk.Step) error {
	if visit == nil {
		return nil
	}
	return func(s *walk.Step) error {
		return visit(Pivot{
			Step: s.Number, Theta: p.signed(s.Theta), BudgetUsed: s.Weight, Objective: p.signed(s.Value),
			From: ItemAmount(s.From), To: ItemAmount(s.To), Fractional: ItemAmount(s.Fractional), Full: s.Full,
		})
	}
}
