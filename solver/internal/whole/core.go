package whole

import (
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// A core is the problem that is left of a node once all but the admitted changes
// are ruled out. Its amounts are counted from the least that they can be.
type core struct {
	grouped.Problem
	items []int     // each item's index in the node
	fixed []float64 // the least amount of each item of the node
}

// searchCore offers the best choice that the admitted changes allow, and returns
// the number of states it took.
func (s *search) searchCore(n *node, changes *changes) (work int, _ error) {
	if err := s.check(); err != nil {
		return 0, err
	}
	c := newCore(n, changes)
	if len(c.items) == 0 {
		return 0, nil
	}
	offset, _ := dot(n.Values, c.fixed)
	relaxed, err := s.relax(&c.Problem, n.offset+offset)
	if err != nil {
		return 0, err
	}
	// Off a grid, a gain too small to be worth seeking may yet close the gap.
	target := s.improvement(relaxed, negligible/8)
	if relaxed.bound < target {
		return 0, nil
	}
	program := s.newProgram(relaxed, target)
	amounts, err := program.run()
	if amounts != nil {
		for i, j := range c.items {
			c.fixed[j] += amounts[i]
		}
		s.offer(n, c.fixed)
	}
	return program.work, err
}

func newCore(n *node, changes *changes) *core {
	c := &core{fixed: slices.Clone(n.Amounts)}
	for _, w := range changes.core {
		if j, r := w.item, changes.amounts(w); r.Lo < r.Hi {
			c.fixed[j], c.items = r.Lo, append(c.items, j)
			c.Values, c.Weights = append(c.Values, n.Values[j]), append(c.Weights, n.Weights[j])
			c.Upper = append(c.Upper, r.Hi-r.Lo)
		}
	}
	weight, _ := dot(n.Weights, c.fixed)
	c.Budget, c.Round = n.Budget-weight, true
	c.setCounts(n)
	return c
}

// setCounts gives c its groups and counts. One that the core cannot break becomes
// Free, so that the dynamic program need not track it; free groups become one.
func (c *core) setCounts(n *node) {
	held, sizes := n.groupTotals(c.fixed), map[int]float64{}
	for i, j := range c.items {
		sizes[n.GroupOf(j)] += c.Upper[i]
	}
	c.Total = less(n.Total, sum(held))
	const pool = -1
	var span grouped.Range // of the total
	index := map[int]int{}
	for _, j := range c.items {
		g := n.GroupOf(j)
		if _, seen := index[g]; !seen {
			all := grouped.Range{Hi: sizes[g]}
			quota := intersect(less(n.Quotas[g], held[g]), all)
			if len(sizes) == 1 {
				quota = intersect(quota, c.Total)
			}
			span = plus(span, quota)
			key := g
			if quota == all {
				key, quota = pool, grouped.Free
			}
			if _, seen := index[key]; !seen {
				index[key], c.Quotas = len(c.Quotas), append(c.Quotas, quota)
			}
			index[g] = index[key]
		}
		c.Group = append(c.Group, index[g])
	}
	if intersect(span, c.Total) == span {
		c.Total = grouped.Free
	}
}
