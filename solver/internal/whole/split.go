package whole

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// Thresholds set with BenchmarkSolve.
const (
	splitAfter     = 1000 // states in one core before a split on a count is considered
	itemSplitAfter = 20   // and before one on an item, that many times splitAfter plus the items
	largeCore      = 100  // items that should be able to fill the budget between them
	splitGain      = 0.75 // a split must leave at most this share of the gap
	maxDepth       = 24   // splits on one path
)

// splits holds the ways to divide a node, each worked out once its cores grow costly.
type splits struct {
	onCount, onItem   []*node
	hasCount, hasItem bool
}

// choose returns the parts to search in place of a node whose last core took the
// given work, or nil to go on with larger cores.
func (sp *splits) choose(c *changes, work int) (_ []*node, err error) {
	s, n := c.search, c.node
	if work > splitAfter && !sp.hasCount {
		sp.hasCount = true
		if sp.onCount, err = s.splitOnCount(n); err != nil {
			return nil, err
		}
	}
	if s.isWorthSplitting(n, sp.onCount) {
		return sp.onCount, nil
	}
	costly := work > itemSplitAfter*(splitAfter+len(n.Values))
	stuck := (costly || len(c.core) > largeCore) && c.fallsShort()
	if (costly || stuck) && !sp.hasItem {
		sp.hasItem = true
		if sp.onItem, err = s.splitOnItem(n); err != nil {
			return nil, err
		}
	}
	if s.isWorthSplitting(n, sp.onItem) || stuck {
		return sp.onItem, nil
	}
	return nil, nil
}

// isWorthSplitting reports whether the parts of n, the better first, are much easier than n.
func (s *search) isWorthSplitting(n *node, parts []*node) bool {
	return len(parts) > 0 && (s.closed(parts[1]) || parts[0].fullBound()-s.value <= splitGain*(n.fullBound()-s.value))
}

// splitOnCount divides n at a count that its LP leaves fractional, the overall
// one or a group's. There may be no such count.
func (s *search) splitOnCount(n *node) ([]*node, error) {
	rise, fall := n.Rise != grouped.NoItem, n.Fall != grouped.NoItem
	if !rise && !fall || rise && fall && n.GroupOf(n.Rise) == n.GroupOf(n.Fall) {
		return nil, nil
	}
	var problems [2]grouped.Problem
	for upper := range problems {
		p := &problems[upper]
		*p = *n.Problem
		r, below := &p.Total, sum(n.Amounts)
		if rise && fall {
			p.Quotas = slices.Clone(p.Quotas)
			r, below = &p.Quotas[p.GroupOf(n.Rise)], n.groupTotals(n.Amounts)[p.GroupOf(n.Rise)]
		} else if fall {
			below--
		}
		if upper == 1 {
			r.Lo = below + 1
		} else {
			r.Hi = below
		}
	}
	return s.relaxParts(&problems, [2][]lot{n.taken, n.taken})
}

// splitOnItem divides n at the amount of the larger of its LP's fractional items.
// If one unit of that takes much of the budget, its fraction is most of the gap.
func (s *search) splitOnItem(n *node) ([]*node, error) {
	j := n.Rise
	if j == grouped.NoItem || n.Fall != grouped.NoItem && math.Abs(n.Weights[n.Fall]) > math.Abs(n.Weights[j]) {
		j = n.Fall
	}
	if j == grouped.NoItem {
		return nil, nil
	}
	least := n.Amounts[j] // in the upper part
	if j == n.Rise {
		least++
	}
	if least < 1 || least > n.Upper[j] { // mix has moved the item
		return nil, nil
	}
	problems := [2]grouped.Problem{*n.Problem, *n.Problem}
	lower, upper, g := &problems[0], &problems[1], n.GroupOf(j)
	lower.Upper, upper.Upper, upper.Quotas = slices.Clone(n.Upper), slices.Clone(n.Upper), slices.Clone(n.Quotas)
	lower.Upper[j], upper.Upper[j] = least-1, n.Upper[j]-least
	upper.Quotas[g], upper.Total = less(n.Quotas[g], least), less(n.Total, least)
	upper.Budget = math.FMA(-least, n.Weights[j], n.Budget)
	if upper.Quotas[g].Hi < 0 || upper.Total.Hi < 0 {
		return nil, nil
	}
	return s.relaxParts(&problems, [2][]lot{n.taken, append(slices.Clip(n.taken), lot{j, least})})
}

// relaxParts returns the nodes of two parts, the better first.
func (s *search) relaxParts(problems *[2]grouped.Problem, taken [2][]lot) ([]*node, error) {
	parts := make([]*node, len(problems))
	for i := range parts {
		var offset exact.Compensated
		for _, l := range taken[i] {
			offset.Add(float64(problems[i].Values[l.item] * l.amount))
		}
		part, err := s.relax(&problems[i], offset.Value())
		if err != nil {
			return nil, err
		}
		if parts[i], part.taken = part, taken[i]; part.Fault == grouped.NoFault {
			s.offer(part, part.Amounts)
		}
	}
	if parts[0].fullBound() < parts[1].fullBound() {
		slices.Reverse(parts)
	}
	return parts, nil
}

func (s *search) exploreParts(n *node, parts []*node, depth int) error {
	for _, part := range parts {
		if err := s.explore(part, depth); err != nil {
			n.lowerBound(max(parts[0].fullBound(), parts[1].fullBound()) - n.offset + float64(blur*math.Abs(n.offset)))
			return err
		}
	}
	return nil
}

// fullBound is the bound of n with the items outside it.
func (n *node) fullBound() float64 { return n.bound + n.offset + float64(blur*math.Abs(n.offset)) }

// dropUnaffordable lowers the upper bounds of a feasible n to what the budget can
// pay for, if its LP takes part of an item of which no unit fits. Else it returns n.
func (s *search) dropUnaffordable(n *node) (*node, error) {
	if n.Rise == grouped.NoItem || n.Weights[n.Rise] <= 0 || n.Amounts[n.Rise] > 0 {
		return n, nil
	}
	var refund exact.Compensated
	for j, a := range n.Weights {
		if a < 0 {
			refund.Add(float64(-a * n.Upper[j]))
		}
	}
	room := n.Budget + refund.Value() + float64(blur*(math.Abs(n.Budget)+refund.Value()))
	if n.Weights[n.Rise] <= room {
		return n, nil
	}
	p := *n.Problem
	p.Upper = slices.Clone(p.Upper)
	for j, a := range p.Weights {
		if a > 0 {
			p.Upper[j] = min(p.Upper[j], max(math.Floor(room/a), n.Amounts[j]))
		}
	}
	lowered, err := s.relax(&p, 0)
	if err != nil || lowered.Fault != grouped.NoFault { // a fault can come only from rounding
		return n, err
	}
	s.offer(lowered, lowered.Amounts)
	return lowered, nil
}
