package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/solver/internal/constraints"
	"github.com/knapwalk/knapwalk/solver/internal/whole"
)

// MaxBest is the most choices that [Best] lists.
const MaxBest = 10_000

// Best makes [Solve] list the k best choices of whole items: the answer, then
// k − 1 in Solution.NextBest, ties included, or all that exist. If a limit ends the
// search, Solution.StoppedBy names it, and the choices that are [Optimal] are proven.
func Best(k int) Option { return func(s *settings.Settings) { s.Best = k } }

// Differ makes each choice of [Best] the best that leaves out at least d items of
// every earlier one. It needs upper bounds of at most 1.
func Differ(d int) Option { return func(s *settings.Settings) { s.Differ = d } }

// LimitError reports that a limit ended a search for whole items with constraints before
// it had found any choice. There may be one, or none.
type LimitError struct{ StoppedBy StoppedBy }

func (e *LimitError) Error() string {
	if e.StoppedBy == StoppedByShutdown {
		return "a shutdown ended the search before any choice was found"
	}
	return fmt.Sprintf("the %v limit ended the search before any choice was found", e.StoppedBy)
}

// checkBest checks the options Best and Differ for the valid problem p.
func (p *Problem) checkBest(o settings.Settings) error {
	switch {
	case o.Best < 0:
		return fieldError("best", "%d is negative", o.Best)
	case o.Best > MaxBest:
		return fieldError("best", "%d is beyond the limit of %d", o.Best, MaxBest)
	case o.Best > 1 && !p.WholeItems:
		return fieldError("best", "needs whole items")
	case o.Differ < 0:
		return fieldError("differ", "%d is negative", o.Differ)
	case o.Differ > 0 && o.Best == 0:
		return fieldError("differ", "needs best, the number of choices to list")
	case o.Differ > 0:
		if j := slices.IndexFunc(p.UpperBounds, func(u float64) bool { return u > 1 }); j >= 0 {
			return fieldError("differ", "needs upper bounds of at most 1, but that of item %d is %v", j, p.UpperBounds[j])
		}
	}
	return nil
}

// searchConstrained finds the best choices of whole items under the constraints, if there are any.
func searchConstrained(ctx context.Context, p *Problem, o settings.Settings) (Solution, error) {
	limits, err := searchLimits(ctx, o)
	if err != nil {
		return Solution{}, err
	}
	plain, q, err := p.startConstrained(ctx)
	if q == nil {
		return plain, err
	}
	goal := constraints.Goal{Best: max(o.Best, 1), Differ: min(o.Differ, len(p.Values)+1)}
	goal.Plain = func(check func() error) ([]float64, float64, error) {
		own := limits
		own.Check = func(float64, float64) error { return check() }
		s, err := searchWhole(ctx, p, own)
		if s.StoppedBy == StoppedByMemory && limits.StopAtMemory {
			err = whole.ErrMemory
		}
		return s.Amounts(*p), p.signed(s.Bound), err
	}
	signed := limits
	signed.Check = func(value, bound float64) error { return limits.Check(p.signed(value), p.signed(bound)) }
	r := constraints.Search(q, p.signed(plain.Objective), goal, signed)
	switch {
	case errors.Is(r.Stopped, whole.ErrTooMany):
		return Solution{}, tooMany()
	case errors.Is(ctx.Err(), context.Canceled):
		return Solution{}, ctx.Err()
	case r.Conflict != nil:
		return conflictSolution(q, *r.Conflict), nil
	case len(r.Choices) == 0:
		return Solution{}, &LimitError{stoppedBy(r.Stopped)}
	}
	return p.ranking(r), nil
}

// ranking states the choices of r, of which there is at least one.
func (p *Problem) ranking(r constraints.Ranking) Solution {
	choices := make([]Solution, len(r.Choices))
	var stopped error // from the first choice that is not proven
	for k, c := range r.Choices {
		if !c.Proven {
			stopped = r.Stopped
		}
		var b choiceBuilder
		for i, j := range c.Items {
			b.add(p, j, c.Amounts[i])
		}
		choices[k] = b.solution()
		choices[k].setBound(p, p.signed(c.Bound), stopped)
	}
	s := choices[0]
	if len(choices) > 1 {
		s.NextBest = choices[1:]
	}
	if r.Stopped != nil {
		s.StoppedBy = stoppedBy(r.Stopped)
	}
	return s
}
