package whole

import (
	"context"
	"math"
)

// negligible is the relative gain that is not worth seeking, among values on no grid.
const negligible = 0.75e-12

// Work is counted in states of a sweep, which take a few nanoseconds each.
const (
	checkEvery = 1 << 14 // work between two calls of Limits.Check
	lpWork     = 6       // for each item of an LP
	lpOverhead = 64      // items that an LP's setting up is worth
)

// A search holds the best choice so far, and the parts of the problem that may hold a better one.
type search struct {
	ctx    context.Context
	limits Limits
	units

	root   *node
	widest float64 // no exchange shifts more weight
	best   incumbent
	agenda

	rootBound     float64
	tables        tables
	memory        allowance
	work, checkAt int
	patient       bool // limits do not count yet
	triedGreedy   bool
}

type incumbent struct {
	node        *node
	choice      choice
	value, size float64 // Σq·x and Σ|q·x|, with all that the node has fixed
}

// spend counts work, and from time to time reports whether the search must end.
func (s *search) spend(work int) error {
	if s.work += work; s.work < s.checkAt {
		return nil
	}
	return s.check()
}

func (s *search) check() error {
	s.checkAt = s.work + checkEvery
	if err := s.limits.Check(s.objective(s.best.value), s.objective(s.bound())); !s.patient {
		return err
	}
	return s.ctx.Err()
}

// solve relaxes n and offers its base.
func (s *search) solve(n *node) error {
	if _, err := s.relax(n); err != nil {
		return err
	}
	if n.base.taken != nil {
		s.offer(n, n.base, n.totals)
	}
	return s.spend(0)
}

// offer keeps x, a choice of n, if it is the best so far.
func (s *search) offer(n *node, x choice, t totals) {
	if value := n.offset + t.value; value > s.best.value {
		s.best = incumbent{n, x, value, n.offsetSize + t.valueSize}
	}
}

// target returns the least value in n that is still sought.
func (s *search) target(n *node) float64 {
	return s.targetAbove(n, s.best.value-n.offset, s.best.size)
}

// targetAbove returns the target in n once a choice of it has the given value and size.
func (s *search) targetAbove(n *node, value, size float64) float64 {
	target := n.next(value, size)
	if conceded := s.conceded(value+n.offset, size); conceded > value+n.offset {
		target = max(target, n.next(conceded-n.offset-n.offsetError(), 0))
	}
	return target
}

// conceded returns the value up to which the limits let choices go unseen.
func (s *search) conceded(value, size float64) float64 {
	share := s.limits.Gap
	if share == 0 {
		return value
	}
	objective := value + s.constant
	if objective > 0 {
		share /= 1 - share
	}
	return value + max(float64(share*math.Abs(objective)*(1-0x1p-20))-float64(2*blur*(size+math.Abs(s.constant))), 0)
}

// next returns the least value in n that counts as better than the given one, whose
// terms have the given size.
func (n *node) next(value, size float64) float64 {
	if n.stride > 0 && size < exactBelow {
		return floorTo(value, n.value, n.stride) + n.stride
	}
	return math.Nextafter(value+float64(negligible*size), math.Inf(1))
}

// closed reports whether n, which may be nil, holds no unseen choice that is still sought.
func (s *search) closed(n *node) bool {
	return n == nil || math.IsInf(n.bound, -1) || n.bound < s.target(n)
}
