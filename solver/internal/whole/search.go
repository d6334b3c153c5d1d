package whole

import (
	"context"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// blur is the relative error allowed for in a bound, so that rounding never prunes a choice.
const blur = 0x1p-46

// negligible is the relative gain that is not worth seeking, among values on no grid.
const negligible = 0.75e-12

// firstCore is the number of changes in the first core; see BenchmarkSolve.
const firstCore = 12

// A search holds the best choice so far.
type search struct {
	ctx             context.Context
	limits          Limits
	values, weights scale
	minimize        bool
	root            *node
	everything      float64 // a bound for when there is no other

	best        []float64
	value, size float64 // Σq·x and Σ|q·x| of best

	tables tables
}

// A node is a part of the problem with its LP solved. Its Amounts, the base, are
// the last whole choice on the way to the LP's optimum.
type node struct {
	*grouped.Problem
	grouped.Result
	taken   []lot   // amounts that splits have fixed, which the node's are on top of
	offset  float64 // value of the items outside the node
	value   float64 // Σq·x of the base
	room    float64 // budget that the base leaves
	stride  float64 // distance between possible values, or 0 if they are on no grid
	optimum float64 // the LP's, with a margin for rounding
	bound   float64 // no choice of the node that is still unseen is worth more
}

// A lot is an amount of an item.
type lot struct {
	item   int
	amount float64
}

// check reports whether the search must end.
func (s *search) check() error {
	objective, bound := s.progress()
	if RelativeGap(objective, bound) < s.limits.Gap-blur {
		return ErrGap
	}
	return s.limits.Check(objective, bound)
}

// relax solves the LP of p, whose budget it may lower to a weight that is possible.
func (s *search) relax(p *grouped.Problem, offset float64) (*node, error) {
	lp, err := grouped.Solve(s.ctx, p)
	n := &node{Problem: p, Result: lp, offset: offset, optimum: math.Inf(-1), bound: math.Inf(-1)}
	if err != nil || lp.Fault != grouped.NoFault {
		return n, err
	}
	weight, weightSize := dot(p.Weights, lp.Amounts)
	if s.weights.onGrid && max(weightSize, math.Abs(p.Budget)) < exactBelow {
		// The base stays on the way to the optimum, with the same prices.
		p.Budget = floorTo(p.Budget, weight, stride(p, p.Weights))
	}
	value, size := dot(p.Values, lp.Amounts)
	n.value, n.room = value, max(p.Budget-weight, 0)
	n.optimum = value + float64(blur*size)
	if price := lp.Prices.Budget; price > 0x1p900 || price < 0x1p-900 && lp.Rise != lp.Fall {
		// A price at the edge of a float64's range is not to be trusted: search without.
		n.Prices, n.optimum = grouped.Prices{Groups: make([]float64, len(p.Quotas))}, math.Inf(1)
	} else if price > 0 {
		n.optimum += float64(price * (n.room + float64(blur*(weightSize+n.room))))
	}
	if s.values.onGrid && size+math.Abs(offset) < exactBelow {
		n.stride = stride(p, p.Values)
	}
	n.bound = math.Inf(1)
	n.lowerBound(n.optimum)
	return n, nil
}

// lowerBound records that no unseen choice of n is worth more than v.
func (n *node) lowerBound(v float64) {
	if n.stride > 0 {
		v = floorTo(v, n.value, n.stride)
	}
	if math.IsNaN(v) { // an overflowed optimum less a cost of +Inf: nothing is unseen
		v = math.Inf(-1)
	}
	n.bound = min(n.bound, v)
}

// target returns the least value in n that would improve on the best choice.
func (s *search) target(n *node) float64 { return s.improvement(n, negligible) }

// improvement returns the next value in n above the best choice's: a stride above
// it on a grid, otherwise the given share.
func (s *search) improvement(n *node, share float64) float64 {
	best := s.value - n.offset
	if n.stride > 0 && s.size < exactBelow {
		return floorTo(best, n.value, n.stride) + n.stride
	}
	return math.Nextafter(best+float64(share*s.size), math.Inf(1))
}

// closed reports whether n holds no unseen choice that is better than the best.
func (s *search) closed(n *node) bool { return n.bound < s.target(n) }

// offer keeps x, a choice of n, if it is the best so far.
func (s *search) offer(n *node, x []float64) {
	if len(n.taken) > 0 {
		x = slices.Clone(x)
		for _, l := range n.taken {
			x[l.item] += l.amount
		}
	}
	if value, size := dot(n.Values, x); value > s.value {
		s.best, s.value, s.size = x, value, size
	}
}

// explore searches growing cores of n until it is closed. If it fails, n.bound
// says how far it got.
func (s *search) explore(n *node, depth int) error {
	if s.closed(n) {
		return nil
	}
	if err := s.check(); err != nil {
		return err
	}
	moved := s.mix(n)
	if s.closed(n) {
		return nil
	}
	if err := s.check(); err != nil {
		return err
	}
	changes := s.listChanges(n, moved)
	var splits splits
	for growth, lastWork := firstCore, 0; ; {
		if err := changes.admit(growth); err != nil {
			return err
		}
		work, err := s.searchCore(n, changes)
		if err != nil {
			return err
		}
		if n.lowerBound(n.optimum - changes.cheapest()); s.closed(n) {
			return nil
		}
		if depth < maxDepth {
			if parts, err := splits.choose(changes, work); err != nil {
				return err
			} else if parts != nil {
				return s.exploreParts(n, parts, depth+1)
			}
		}
		growth, lastWork = nextGrowth(growth, work, lastWork), work
	}
}

// nextGrowth steers the work on each core towards three times that on the last,
// so that all but the last one cost little, and that one is not much too large.
func nextGrowth(growth, work, lastWork int) int {
	switch {
	case lastWork == 0 && work > 0:
		return min(growth, firstCore/2)
	case work > 0 && 2*work <= 3*lastWork:
		return min(4*growth, math.MaxInt32/4)
	case work <= 2*lastWork:
		return min(2*growth, math.MaxInt32/4)
	case work > 6*lastWork:
		return max(growth/2, 4)
	}
	return growth
}

func (n *node) groupTotals(amounts []float64) []float64 {
	totals := make([]float64, len(n.Quotas))
	for j, x := range amounts {
		totals[n.GroupOf(j)] += x
	}
	return totals
}
