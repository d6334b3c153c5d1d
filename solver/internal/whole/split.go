package whole

import (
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
	c := n.child(fixed, fixed.totals(&n.Model))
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
