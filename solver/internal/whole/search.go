package whole

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// blur is the relative error allowed for in a bound, so that rounding never prunes a choice.
const blur = 0x1p-46

// negligible is the relative gain that is not worth seeking, among values on no grid.
const negligible = 0.75e-12

// Thresholds set with BenchmarkSolve.
const (
	firstCore  = 12   // changes in the first core
	splitAfter = 1000 // states in one core before a split is considered
	splitGain  = 0.75 // a split must leave at most this share of the gap
	maxDepth   = 12   // splits on one path
)

// A search holds the best choice so far.
type search struct {
	ctx             context.Context
	limits          Limits
	values, weights scale

	best        []float64
	value, size float64 // Σq·x and Σ|q·x| of best

	tables tables
}

// A node is a part of the problem with its LP solved. Its Amounts, the base, are
// the last whole choice on the way to the LP's optimum.
type node struct {
	*grouped.Problem
	grouped.Result
	offset  float64 // value of the items outside the node
	value   float64 // Σq·x of the base
	room    float64 // budget that the base leaves
	stride  float64 // distance between possible values, or 0 if they are on no grid
	optimum float64 // the LP's, with a margin for rounding
	bound   float64 // no choice of the node that is still unseen is worth more
}

// check reports whether the search must end.
func (s *search) check() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if !time.Now().Before(s.limits.Stop) {
		return errLimit
	}
	return nil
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
	var parts []*node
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
		if work > splitAfter && depth < maxDepth && parts == nil {
			if parts, err = s.split(n); err != nil {
				return err
			}
		}
		if len(parts) > 0 && (s.closed(parts[1]) || parts[0].bound-s.value <= splitGain*(n.bound-s.value)) {
			return s.exploreParts(n, parts, depth+1)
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

// split divides n at a count that its LP leaves fractional, the overall one or a
// group's, and returns the parts, the better first. There may be no such count.
func (s *search) split(n *node) ([]*node, error) {
	parts := []*node{}
	rise, fall := n.Rise != grouped.NoItem, n.Fall != grouped.NoItem
	if !rise && !fall || rise && fall && n.GroupOf(n.Rise) == n.GroupOf(n.Fall) {
		return parts, nil
	}
	for _, upper := range []bool{false, true} {
		p := *n.Problem
		r, below := &p.Total, sum(n.Amounts)
		if rise && fall {
			p.Quotas = slices.Clone(p.Quotas)
			r, below = &p.Quotas[p.GroupOf(n.Rise)], n.groupTotals(n.Amounts)[p.GroupOf(n.Rise)]
		} else if fall {
			below--
		}
		if upper {
			r.Lo = below + 1
		} else {
			r.Hi = below
		}
		part, err := s.relax(&p, 0)
		if err != nil {
			return nil, err
		}
		if part.Fault == grouped.NoFault {
			s.offer(part, part.Amounts)
		}
		parts = append(parts, part)
	}
	if parts[0].bound < parts[1].bound {
		slices.Reverse(parts)
	}
	return parts, nil
}

func (s *search) exploreParts(n *node, parts []*node, depth int) error {
	for _, part := range parts {
		if err := s.explore(part, depth); err != nil {
			n.lowerBound(max(parts[0].bound, parts[1].bound))
			return err
		}
	}
	return nil
}

func (n *node) groupTotals(amounts []float64) []float64 {
	totals := make([]float64, len(n.Quotas))
	for j, x := range amounts {
		totals[n.GroupOf(j)] += x
	}
	return totals
}
