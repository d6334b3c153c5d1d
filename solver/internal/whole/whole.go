// Package whole finds the best choice of whole items.
package whole

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	lp "github.com/knapwalk/knapwalk/solver/internal/search"
)

// MaxAmount is the largest total amount of a choice. Far above it, floats skip integers.
const MaxAmount = 1e15

// ErrTooMany reports a problem whose answer would pass MaxAmount.
var ErrTooMany = errors.New("too many whole items")

// Limits bound a search. They count only once there is a good first answer. An
// objective here includes what the model has fixed, and is not negated to minimise.
type Limits struct {
	// Check is called several times a millisecond with the best objective and the
	// bound. An error ends the search. [Clock.Check] is such a function.
	Check func(objective, bound float64) error

	Memory       int64 // bytes for the tables and the open branches
	StopAtMemory bool  // end with ErrMemory rather than search in a way that needs less

	Gap float64 // the search ends once RelativeGap is at most this
}

// Result is the best choice found, without prices. With a Fault it is the LP's answer.
type Result struct {
	model.Optimum
	Stopped error   // what ended the search; nil if no choice is better
	Bound   float64 // an objective that no choice passes
}

// RelativeGap returns the distance from objective to bound as a share of the larger in size.
func RelativeGap(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(bound-objective) / max(math.Abs(bound), math.Abs(objective))
}

// Solve searches m, whose counts and bounds are whole numbers. Once it has a
// choice, a deadline of ctx is one more limit.
func Solve(ctx context.Context, m *model.Model, limits Limits) (Result, error) {
	s := &search{ctx: ctx, limits: limits, memory: allowance(limits.Memory), patient: true}
	s.root = &node{Model: s.convert(m)}
	fault, err := s.relax(s.root)
	if err != nil {
		return Result{}, err
	}
	amount := s.root.amount
	if fault.Fault == model.BudgetFault {
		for _, x := range fault.Amounts(&s.root.Model) {
			amount += x
		}
	}
	if amount+m.Fixed.Amount > MaxAmount {
		return Result{}, ErrTooMany
	}
	if fault.Fault == model.BudgetFault {
		lightest := *m // in the caller's numbers
		lightest.Budget, lightest.Tolerance = -model.Unlimited, 0
		fault, err = lp.Solve(ctx, &lightest)
	}
	if err != nil || fault.Fault != model.NoFault {
		return Result{Optimum: fault}, err
	}
	stopped := s.search()
	if errors.Is(stopped, context.Canceled) {
		return Result{}, stopped
	}
	best := s.best.node.lift(s.best.choice)
	return Result{best.answer(m), stopped, s.objective(s.bound())}, nil
}

// search starts from the root's LP, and returns what stopped it.
func (s *search) search() error {
	root := s.root
	root.bytes = 0
	s.best = incumbent{root, root.base, root.value, root.valueSize}
	s.rootBound = root.bound
	if math.IsInf(root.bound, 1) {
		s.rootBound = 0
		for j, q := range root.Values {
			s.rootBound += float64(2 * max(q, 0) * root.UpperBound(j))
		}
	}
	s.ceiling = s.rootBound
	proven := func() bool {
		return s.bound() < root.next(s.best.value, s.best.size)
	}
	if proven() {
		return nil
	}
	s.widest = 2 * s.weights.largest
	s.current = &branch{frame: root, bound: s.rootBound, effort: firstEffort()}
	var err error
	if s.closed(root) { // by the gap limit: the first answer is due all the same
		gap := s.limits.Gap
		s.limits.Gap = 0
		err = s.sweepCore(s.current, s.costsOf(root))
		s.limits.Gap = gap
	} else {
		err = s.turn(s.current)
	}
	if err == nil {
		err = s.run()
	}
	if s.refresh(); errors.Is(err, context.Canceled) {
		return err
	}
	if !proven() && !s.triedGreedy {
		s.patient = true
		n := root
		if len(root.Values) > 4096 {
			n, _ = s.part(root, s.affordable(s.costsOf(root), root.next(s.best.value, s.best.size)))
		}
		if n != nil && n.base.taken != nil {
			_ = s.greedy(n)
		}
	}
	switch {
	case errors.Is(s.ctx.Err(), context.Canceled):
		return s.ctx.Err()
	case proven():
		return nil
	case err == nil:
		return ErrGap
	case errors.Is(err, context.DeadlineExceeded):
		return ErrTime
	}
	return err
}

// units relates the search's numbers to the caller's.
type units struct {
	values, weights scale
	sign            float64
	fixedValue      float64 // in the caller's units, maximising
	constant        float64 // the same in the search's
}

// objective returns a value of the search as the caller sees it.
func (u *units) objective(value float64) float64 {
	return 0 + u.sign*(u.values.restore(value)+u.fixedValue)
}

// spent is the part of a model's Tolerance that is used on purpose; the rest covers rounding.
const spent = 0.75

// convert returns m as a model that maximises, has nothing fixed and needs no tolerance.
func (u *units) convert(m *model.Model) model.Model {
	c := model.Model{Upper: m.Upper, Group: m.Group, Quotas: m.Quotas, Total: less(m.Total, m.Fixed.Amount)}
	u.values, c.Values = convert(m.Values, m.Sign())
	u.weights, c.Weights = convert(m.Weights, 1)
	u.sign, u.fixedValue, u.constant = m.Sign(), m.Fixed.Value, u.values.apply(m.Fixed.Value)
	tolerance := spent * m.Tolerance
	// Σa·x ≤ T + tolerance·Σ|a|·x is the plain budget for slightly lighter items.
	switch c.Budget = u.weights.budget(m, tolerance); {
	case u.weights.onGrid:
	case u.weights.signed:
		c.Weights = mapped(c.Weights, func(a float64) float64 { return max(a-float64(tolerance*math.Abs(a)), -model.MaxMagnitude) })
	default:
		c.Budget /= 1 - tolerance
	}
	if slices.ContainsFunc(m.Upper, func(u float64) bool { return u > 2*MaxAmount }) {
		c.Upper = mapped(m.Upper, func(u float64) float64 { return min(u, 2*MaxAmount) })
	}
	if len(m.Held) > 0 {
		c.Quotas = slices.Clone(m.Quotas)
		for g, held := range m.Held {
			c.Quotas[g] = less(c.Quotas[g], held)
		}
	}
	return c
}
