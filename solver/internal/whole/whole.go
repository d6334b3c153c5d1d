// Package whole finds the best choice of whole items.
//
// The LP's prices give each change of an item's amount a least cost (cost.go), and
// a better choice than the best one known cannot afford changes that cost more
// than the gap to the LP's bound. So the search frees a core of the cheapest changes
// (changes.go, core.go), finds the best choice within it by dynamic programming
// (program.go, frontier.go, join.go), and grows the core until it holds every
// change that is still affordable, or the bound is met (search.go).
//
// Equal items are merged first (twins.go). Numbers on a grid are counted in its
// steps, which makes sums exact and lets the bound be rounded down (grid.go). Where
// many items tie, a random walk among them finds a better start (mix.go), and
// where a fractional count or item keeps the bound high, the problem is split on it (split.go).
package whole

import (
	"context"
	"errors"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// MaxAmount is the largest total amount of a choice. Far above it, floats skip integers.
const MaxAmount = 1e15

// ErrTooMany reports a problem whose answer would pass MaxAmount.
var ErrTooMany = errors.New("too many whole items")

// Limits bound a search. The first LP is always solved, so there is always an answer.
type Limits struct {
	// Check is called several times a millisecond with the best objective and the
	// bound. An error ends the search. [Clock.Check] is such a function.
	Check  func(objective, bound float64) error
	Memory int64   // bytes for the states of the dynamic program
	Gap    float64 // the search ends once RelativeGap is at most this
}

// Result is the best choice found. With a Fault it is the LP's Result.
type Result struct {
	grouped.Result
	Stopped error   // what ended the search, or nil if no choice is better
	Bound   float64 // if Stopped, an objective that no choice passes
}

// RelativeGap returns the distance from objective to bound as a share of the larger in size.
func RelativeGap(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(bound-objective) / max(math.Abs(bound), math.Abs(objective))
}

// Solve searches p, whose counts and bounds are whole numbers. Once it has a
// choice, a deadline of ctx is one more limit.
func Solve(ctx context.Context, p *grouped.Problem, limits Limits) (Result, error) {
	s := &search{ctx: ctx, limits: limits, value: math.Inf(-1)}
	merged, kinds, err := mergeTwins(ctx, p)
	if err != nil {
		return Result{}, err
	}
	s.rescale(merged)
	root, err := s.relax(merged, 0)
	if err != nil {
		return Result{}, err
	}
	if sum(root.Amounts) > MaxAmount {
		return Result{}, ErrTooMany
	}
	if root.Fault == grouped.BudgetFault {
		lightest := *p // in the caller's items
		lightest.Budget, lightest.Tolerance = -math.MaxFloat64, 0
		r, err := grouped.Solve(ctx, &lightest)
		return Result{Result: r}, err
	}
	if root.Fault != grouped.NoFault {
		return Result{Result: root.Result}, nil
	}
	s.offer(root, root.Amounts)
	for j, q := range merged.Values {
		s.everything += float64(max(q, 0) * merged.Upper[j])
	}
	s.root, s.minimize = root, p.Minimize
	if s.root, err = s.dropUnaffordable(root); err == nil {
		err = s.explore(s.root, 0)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return Result{}, err
	case s.closed(s.root):
		err = nil
	case errors.Is(err, context.DeadlineExceeded):
		err = ErrTime
	}
	r := Result{Result: grouped.Result{Amounts: splitTwins(p, kinds, s.best)}, Stopped: err}
	_, r.Bound = s.progress()
	return r, nil
}

// progress returns the best objective and the bound, in the caller's units.
func (s *search) progress() (objective, bound float64) {
	objective, bound = s.values.restore(s.value), s.values.restore(max(s.value, min(s.root.bound, 2*s.everything)))
	if s.minimize {
		return 0 - objective, 0 - bound
	}
	return objective, bound
}

// spent is the part of Problem.Tolerance that is used on purpose; the rest covers rounding.
const spent = 0.75

// rescale makes p, in place, a maximising problem that needs no tolerance.
func (s *search) rescale(p *grouped.Problem) {
	if p.Minimize {
		for j, q := range p.Values {
			p.Values[j] = -q
		}
	}
	s.values, s.weights = convert(p.Values), convert(p.Weights)
	tolerance := spent * p.Tolerance
	p.Budget = s.weights.budget(p.Budget, tolerance)
	if !s.weights.onGrid {
		// Σa·x ≤ T + tolerance·Σ|a|·x is the plain budget for slightly lighter items.
		for j, a := range p.Weights {
			p.Weights[j] = a - float64(tolerance*math.Abs(a))
		}
	}
	p.Minimize, p.Tolerance, p.Round = false, 0, true
}
