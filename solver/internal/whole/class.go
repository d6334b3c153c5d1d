package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// A class holds the items that are nearer in weight to the heavy item of the LP's step than to
// the light one, or beyond it. Among similar large items, a split on one only makes the LP take
// part of the next, so it is better to split on how many of them are taken.
type class struct {
	*node
	groups []int     // of the items; those of the class form a new group for each old one
	homes  []int     // the old groups of the new ones
	sizes  []float64 // the most that can be taken of each new group
	below  float64   // the whole count below the LP's
}

// newClass returns the class of the step of n, in one group or in all.
func newClass(n *node, everywhere bool) *class {
	st, other := n.step(), 0.0
	if st.light != model.NoItem && (everywhere || n.GroupOf(st.light) == n.GroupOf(st.heavy)) {
		other = n.Weights[st.light]
	}
	edge, above := (n.Weights[st.heavy]+other)/2, n.Weights[st.heavy] > other
	c, old := &class{node: n, groups: make([]int, len(n.Values))}, groupCount(&n.Model)
	renamed, members, others := make([]int, old), 0, 0
	for j, a := range n.Weights {
		g := n.GroupOf(j)
		if c.groups[j] = g; !everywhere && g != n.GroupOf(st.heavy) || n.UpperBound(j) == 0 {
			continue
		}
		if a > edge != above {
			others++
			continue
		}
		if renamed[g] == 0 {
			renamed[g], c.homes, c.sizes = old+len(c.homes), append(c.homes, g), append(c.sizes, 0)
		}
		c.groups[j], c.below, members = renamed[g], c.below+n.base.amount(j), members+1
		c.sizes[renamed[g]-old] = min(c.sizes[renamed[g]-old]+n.UpperBound(j), quota(&n.Model, g).Hi)
	}
	if c.below = n.below(c.below, st.heavy); members < 2 || others == 0 || c.below < 0 {
		return nil
	}
	return c
}

// part returns the node with the given groups, of which the new ones have the given ranges.
func (c *class) part(groups []int, ranges []model.Range) *node {
	p := c.child(newChoice(&c.Model), totals{})
	p.Model = c.Model
	p.Group, p.Quotas = groups, make([]model.Range, groupCount(&c.Model), groupCount(&c.Model)+len(ranges))
	for g := range p.Quotas {
		p.Quotas[g] = quota(&c.Model, g)
	}
	p.Quotas = append(p.Quotas, ranges...)
	return p
}

// relaxed returns the node that takes a count in r of the class, and lets that pass the quotas.
func (c *class) relaxed(r model.Range) *node {
	groups, pool := make([]int, len(c.groups)), groupCount(&c.Model)
	for j, g := range c.groups {
		groups[j] = min(g, pool)
	}
	p := c.part(groups, []model.Range{r})
	for _, g := range c.homes {
		p.Quotas[g].Lo = max(p.Quotas[g].Lo-r.Hi, 0)
	}
	if len(c.homes) == 1 {
		p.Quotas[c.homes[0]].Hi -= r.Lo
	}
	if p.Quotas[c.homes[0]].Hi < 0 {
		return nil
	}
	return p
}

// exactly returns the node that takes the given counts of the class, group by group.
func (c *class) exactly(counts []float64) *node {
	ranges := make([]model.Range, len(counts))
	for i, k := range counts {
		ranges[i] = model.Range{Lo: k, Hi: k}
	}
	p := c.part(c.groups, ranges)
	for i, g := range c.homes {
		p.Quotas[g] = less(p.Quotas[g], counts[i])
	}
	return p
}

// shares lists the ways to share a count among the class's groups, and reports whether they are at most limit.
func (c *class) shares(count float64, limit int) (ways [][]float64, ok bool) {
	rest := make([]float64, len(c.sizes)+1)
	for i := len(c.sizes) - 1; i >= 0; i-- {
		rest[i] = rest[i+1] + c.sizes[i]
	}
	var share func(way []float64, left float64)
	share = func(way []float64, left float64) {
		i := len(way)
		if i == len(c.sizes) {
			ways = append(ways, append([]float64(nil), way...))
			return
		}
		for k := max(left-rest[i+1], 0); k <= min(left, c.sizes[i]) && len(ways) <= limit; k++ {
			share(append(way, k), left-k)
		}
	}
	share(make([]float64, 0, len(c.sizes)), count)
	return ways, len(ways) <= limit
}

// The size of a split on a class.
const (
	maxClassGroups = 16
	maxClassCounts = 4 // on either side of the LP's
)

// splitOnClass tries the class in all groups, and if that takes too many parts, in one.
func (d *division) splitOnClass(b *branch, n *node) ([]*branch, error) {
	if n.step().heavy == model.NoItem || d.diving {
		return nil, nil
	}
	if len(n.Quotas) > 1 && len(n.Quotas) <= maxClassGroups {
		if c := newClass(n, true); c != nil && len(c.homes) > 1 {
			limit := 2*maxClassCounts + 2*max(d.until-d.work, 0)/n.lpWork()
			if parts, err := d.splitOnCounts(b, c, limit); parts != nil || err != nil {
				return parts, err
			}
		}
	}
	if c := newClass(n, false); c != nil {
		return d.splitOnCounts(b, c, 2*maxClassCounts)
	}
	return nil, nil
}

// splitOnCounts divides b by the count of c, or returns nil if that takes more parts than limit.
// A model has no counts within counts, so under quotas each part has exact ones.
func (s *search) splitOnCounts(b *branch, c *class, limit int) ([]*branch, error) {
	if _, ok := c.shares(c.below, limit); !ok {
		return nil, nil
	}
	parts, free := []*branch{}, len(c.homes) == 1 && quota(&c.Model, c.homes[0]) == model.Free
	var ways [][]float64
	for _, d := range []direction{down, up} {
		for i := 0.0; d == up || i <= c.below; i++ {
			count, r := c.below-i, model.Range{Hi: c.below - i}
			if d == up {
				count = c.below + 1 + i
				r = model.Range{Lo: count, Hi: math.Inf(1)}
			}
			rest := c.relaxed(r) // this count, and all that are farther out
			if rest != nil {
				if _, err := s.relax(rest); err != nil {
					return nil, err
				}
			}
			if s.closed(rest) {
				break
			}
			if free { // nothing was relaxed
				s.offer(rest, rest.base, rest.totals)
				parts = append(parts, &branch{frame: rest, bound: min(b.bound, rest.fullBound())})
				break
			}
			more, ok := c.shares(count, limit-len(ways))
			if ways = append(ways, more...); !ok || i == maxClassCounts || len(ways) > 2*maxClassCounts && rest.fullBound() >= b.bound {
				return nil, nil
			}
		}
	}
	if !s.memory.allows(int64(len(ways)) * c.ownBytes()) {
		return nil, nil
	}
	for _, counts := range ways {
		p := c.exactly(counts)
		if err := s.solve(p); err != nil {
			return nil, err
		}
		parts = append(parts, &branch{frame: p, bound: min(b.bound, p.fullBound())})
	}
	return parts, nil
}
