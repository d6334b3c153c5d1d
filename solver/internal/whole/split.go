package whole

import (
	"container/heap"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// A limit narrows the amount of an item, of a group or of all, after the limits before it.
type limit struct {
	item, group int // NoItem where it is on something else
	model.Range
	before *limit
}

// limited returns the part of n that keeps to l and the limits before it, with the
// items of n and its LP unsolved; or nil if that part cannot meet the counts.
func (n *node) limited(l *limit) *node {
	var limits []*limit
	for ; l != nil; l = l.before {
		limits = append(limits, l)
	}
	m, fixed := n.Model, newChoice(&n.Model)
	if m.Quotas, m.Upper = slices.Clone(m.Quotas), slices.Clone(m.Upper); len(m.Upper) == 0 {
		m.Upper = slices.Repeat([]float64{1}, len(m.Values))
	}
	for _, l := range slices.Backward(limits) {
		switch {
		case l.item != model.NoItem:
			fixed.add(l.item, l.Lo)
			m.Upper[l.item], m.Total = min(m.Upper[l.item], l.Hi)-l.Lo, less(m.Total, l.Lo)
			if g := m.GroupOf(l.item); len(m.Quotas) > 0 {
				m.Quotas[g] = less(m.Quotas[g], l.Lo)
			}
		case l.group != model.NoItem:
			m.Quotas[l.group] = intersect(m.Quotas[l.group], l.Range)
		default:
			m.Total = intersect(m.Total, l.Range)
		}
	}
	if isEmpty(m.Total) || slices.ContainsFunc(m.Quotas, isEmpty) {
		return nil
	}
	c := n.child(fixed)
	m.Budget = c.Budget
	c.Model = m
	return c
}

// A step is the move that follows the base of a node, of which the LP takes a part.
type step struct {
	heavy, light int // its items, the one of the greater weight in size first; light may be NoItem
}

func (n *node) step() step {
	if n.rise == model.NoItem || n.fall != model.NoItem && math.Abs(n.Weights[n.fall]) > math.Abs(n.Weights[n.rise]) {
		return step{n.fall, n.rise}
	}
	return step{n.rise, n.fall}
}

// below returns the whole number below the LP's, for a count of the base that moves with item j.
func (n *node) below(count float64, j int) float64 {
	if j == n.fall {
		return count - 1
	}
	return count
}

// A splitter divides a branch, whose node is n, into parts that lack the LP's optimum. It returns nil if it does not apply.
type splitter func(s *search, b *branch, n *node) ([]*branch, error)

// splitAt divides b into the amounts of an item, a group or all up to most, and those above.
func (s *search) splitAt(b *branch, item, group int, most float64) (parts []*branch, _ error) {
	for _, r := range []model.Range{{Hi: most}, {Lo: most + 1, Hi: math.Inf(1)}} {
		part := &branch{frame: b.frame, limit: &limit{item, group, r, b.limit}, bound: b.bound}
		if _, err := s.open(part); err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return parts, nil
}

// splitOnItem always applies. If n has no choice but its base, there are no parts.
func (s *search) splitOnItem(b *branch, n *node) ([]*branch, error) {
	j := n.step().heavy
	if j == model.NoItem || n.UpperBound(j) == 0 {
		for j = 0; n.UpperBound(j) == 0; j++ {
			if j+1 == len(n.Values) {
				return []*branch{}, nil
			}
		}
	}
	return s.splitAt(b, j, model.NoItem, min(max(n.below(n.base.amount(j), j), 0), n.UpperBound(j)-1))
}

// splitOnCount applies if the overall count or a group's is fractional.
func (s *search) splitOnCount(b *branch, n *node) ([]*branch, error) {
	st := n.step()
	if st.heavy == model.NoItem || st.light != model.NoItem && n.GroupOf(st.light) == n.GroupOf(st.heavy) {
		return nil, nil
	}
	group, count, r := model.NoItem, n.amount, n.Total
	if st.light != model.NoItem {
		group = n.GroupOf(st.heavy)
		count, r = n.base.groupTotals(&n.Model)[group], n.Quotas[group]
	}
	if most := n.below(count, st.heavy); most >= r.Lo && most < r.Hi {
		return s.splitAt(b, model.NoItem, group, most)
	}
	return nil, nil
}

func classSplitter(share float64) splitter {
	return func(s *search, b *branch, n *node) ([]*branch, error) {
		st, other := n.step(), 0.0
		if st.heavy == model.NoItem || math.IsInf(n.optimum, 1) || s.depthFirst() {
			return nil, nil
		}
		if st.light != model.NoItem && n.GroupOf(st.light) == n.GroupOf(st.heavy) {
			other = n.Weights[st.light]
		}
		a := n.Weights[st.heavy]
		return s.splitOnClass(b, n, st.heavy, a-(1-share)*(a-other), a > other)
	}
}

// maxClassParts is the most parts on either side in a split on a class.
const maxClassParts = 3

// splitOnClass divides n by how much it takes of a class: the items in the group of heavy
// that are on its side of the given weight. Among similar large items, a split on one only
// makes the LP take part of the next. The result is nil if it takes too many parts.
func (s *search) splitOnClass(b *branch, n *node, heavy int, edge float64, above bool) (parts []*branch, _ error) {
	g, class := n.GroupOf(heavy), groupCount(&n.Model)
	groups, count, members, others := make([]int, len(n.Values)), 0.0, 0, 0
	for j, a := range n.Weights {
		switch groups[j] = n.GroupOf(j); {
		case groups[j] != g:
		case a == edge || a > edge == above:
			groups[j], count, members = class, count+n.base.amount(j), members+1
		default:
			others++
		}
	}
	if members < 2 || others == 0 {
		return nil, nil
	}
	if heavy == n.fall {
		count--
	}
	// A model has no counts within counts, so under a quota the class gets an exact one.
	// The LP's optimum is concave in that, so a part that falls short ends its side.
	old := quota(&n.Model, g)
	for _, side := range []struct{ first, step float64 }{{count, -1}, {count + 1, 1}} {
		for k := side.first; k >= 0 && k <= old.Hi; k += side.step {
			if math.Abs(k-side.first) > maxClassParts {
				return nil, nil
			}
			c := n.child(newChoice(&n.Model))
			c.Model, c.Group, c.Quotas = n.Model, groups, make([]model.Range, class+1)
			copy(c.Quotas, n.Quotas)
			c.Quotas[g], c.Quotas[class] = less(old, k), model.Range{Lo: k, Hi: k}
			if old == model.Free && side.step < 0 {
				c.Quotas[class].Lo = 0
			} else if old == model.Free {
				c.Quotas[class].Hi = math.Inf(1)
			}
			if err := s.solve(c); err != nil {
				return nil, err
			}
			if c.optimum+float64(c.prices.Budget*(n.Budget-c.Budget)) < s.target(n) {
				break
			}
			if parts = append(parts, &branch{frame: c, bound: min(b.bound, c.fullBound())}); old == model.Free {
				break
			}
		}
	}
	return append(parts, &branch{bound: math.Inf(-1)}), nil
}

// bestSplit returns the parts of b that leave the least work.
func (s *search) bestSplit(b *branch, n *node, splitters []splitter, work func(*branch) float64) (best []*branch, least float64, _ error) {
	for _, split := range splitters {
		parts, err := split(s, b, n)
		if err != nil {
			return nil, 0, err
		}
		left := 0.0
		for _, part := range parts {
			left += work(part)
		}
		if parts != nil && (best == nil || left < least*0.9) {
			best, least = parts, left
		}
		if best != nil && (least <= 0.3) {
			break
		}
	}
	return best, least, nil
}

// divide splits b, and the worst of its parts again and again, until the parts promise less work
// than b or the given work is spent. It reports whether they do. Work is taken to grow with a power of the gap.
func (s *search) divide(b *branch, n *node, allowed int) (_ []*branch, pays bool, _ error) {
	until := s.work + allowed
	floor := s.target(s.root)
	work := func(part *branch) float64 {
		switch {
		case part.bound < s.target(s.root):
			return 0
		case part.bound >= b.bound:
			return 1
		}
		return math.Pow((part.bound-floor)/(b.bound-floor), b.power)
	}
	splitters := []splitter{classSplitter(0.5), (*search).splitOnCount, (*search).splitOnItem, classSplitter(1)}[:2+2]
	var parts branchQueue
	left, bytes := 1.0, int64(0)
	for worst := b; ; {
		smaller, share, err := s.bestSplit(worst, n, splitters, work)
		if err != nil {
			return nil, false, err
		}
		left += share
		for _, part := range smaller {
			if part.priority = part.bound; work(part) > 0 || part.bound >= s.target(s.root) {
				heap.Push(&parts, part)
				bytes += bytesPerBranch + part.frame.bytes - b.frame.bytes
			}
		}
		if worst == b {
			left--
		}
		splitters = splitters[:3]
		for n = nil; s.closed(n); {
			if pays = left <= 1.05 || len(parts) == 0; pays || s.work >= until || allowance(bytes) > s.memory {
				return parts, pays, nil
			}
			worst = heap.Pop(&parts).(*branch)
			left -= math.Pow((worst.bound-floor)/(b.bound-floor), b.power)
			if n, err = s.open(worst); err != nil {
				return nil, false, err
			}
		}
	}
}
