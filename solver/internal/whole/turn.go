package whole

import (
	"errors"
	"math"
)

// An effort is how hard a branch is being searched.
type effort struct {
	size  int     // of its next core
	reach float64 // how far an item of that may move
	width int     // of its next sweep

	work      int     // spent on the branch
	splitAt   int     // work at which splits are next tried
	shrunkFor float64 // the gap at which it was last shrunk
	power     float64
}

func firstEffort() effort {
	return effort{size: 16, reach: 3, width: 32, shrunkFor: math.Inf(1), power: 1.5}
}

// open returns the node of b, which is nil if it has no choice, and lowers the bound of b to it.
func (s *search) open(b *branch) (*node, error) {
	n := b.frame
	if b.limit != nil {
		if n = n.limited(b.limit); n == nil {
			b.bound = math.Inf(-1)
			return nil, nil
		}
		if err := s.solve(n); err != nil {
			return nil, err
		}
	}
	b.bound = min(b.bound, n.fullBound())
	return n, nil
}

// turn sweeps a core of b, drops what that rules out, and then splits b or has it wait for a
// greater effort. A split pays once the sweeps cost more than its LPs and it narrows the gap.
func (s *search) turn(b *branch) error {
	start := s.work
	n, err := s.open(b)
	if err != nil || s.closed(n) {
		return err
	}
	c := s.costsOf(n)
	err = s.sweepCore(b, c)
	full := errors.Is(err, ErrMemory) && (!s.limits.StopAtMemory)
	if s.patient = false; err != nil && !full || s.closed(n) {
		return err
	}
	if err := s.check(); err != nil {
		return err
	}
	b.bound = min(b.bound, n.fullBound())
	items := len(n.Values) + lpOverhead
	ripe := full || b.work+s.work-start >= max(b.splitAt, 40*items)
	if gap := n.gap(s.target(n)); ripe || gap < 0.75*b.shrunkFor {
		b.shrunkFor = gap
		if n, err = s.shrink(b, c, ripe); err != nil || s.closed(n) {
			return err
		}
	}
	b.work += s.work - start
	if !s.triedGreedy && b.work > 400*items {
		s.triedGreedy = true
		if err := s.greedy(n); err != nil || s.closed(n) {
			return err
		}
	}
	if !ripe {
		return s.postpone(b)
	}
	allowed := b.work / 4
	if full {
		allowed = 0
	}
	parts, pays, err := s.divide(b, n, allowed)
	if err != nil {
		return err
	}
	if full || pays {
		for _, part := range parts {
			part.effort = firstEffort()
		}
		return s.postpone(parts...)
	}
	b.splitAt, b.power = 4*b.work, b.power+0.5
	return s.postpone(b)
}

// sweepCore searches the next core of b, and raises the effort that held it back.
func (s *search) sweepCore(b *branch, c costs) error {
	windows, complete := s.core(c, s.target(c.node), b.size, b.reach)
	core, err := s.part(c.node, windows)
	exhaustive := true
	if err == nil && !s.closed(core) {
		exhaustive, err = s.sweep(core, b.width)
	}
	switch {
	case errors.Is(err, errTooWide):
		b.width *= 4
		return nil
	case err != nil:
		return err
	case complete && exhaustive:
		c.bound = math.Inf(-1)
	case complete:
		c.lowerBound(core.fullBound() - c.offset + c.offsetError())
	}
	if b.size, b.reach = min(2*b.size, math.MaxInt32), 4*b.reach+3; !exhaustive {
		b.width *= 4
	}
	return nil
}

// part returns the node of n that keeps to the windows, or nil if it holds nothing but what has been offered.
func (s *search) part(n *node, windows []window) (*node, error) {
	s.work += 4*len(windows) + len(n.Values)/4
	c := n.restrict(windows)
	if c == nil {
		return nil, nil
	}
	if len(c.Values) == 0 {
		if c.Budget >= 0 {
			s.offer(c, newChoice(&c.Model), totals{})
		}
		return nil, nil
	}
	return c, s.solve(c)
}

// shrink returns the node of b without the amounts that no better choice can have, and makes it the frame of b.
func (s *search) shrink(b *branch, c costs, thorough bool) (*node, error) {
	n, target := c.node, s.target(c.node)
	windows := s.affordable(c, target)
	if thorough {
		if err := s.narrow(n, windows, target); err != nil {
			return nil, err
		}
	}
	small, err := s.part(n, windows)
	if err != nil || s.closed(small) {
		return nil, err
	}
	// A frame keeps its ancestors alive, so in a dive each must be much smaller than the last.
	if s.depthFirst() && 2*len(small.Values) > len(n.Values) || binaryDigits(&small.Model) >= binaryDigits(&n.Model) {
		return n, nil
	}
	b.frame, b.limit, b.bound = small, nil, min(b.bound, small.fullBound())
	return small, nil
}
