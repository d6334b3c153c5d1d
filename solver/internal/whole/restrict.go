package whole

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// A window holds the amounts that are left to an item.
type window struct {
	item int
	model.Range
}

// restrict returns the part of n that keeps to the windows, and to the base in all
// other items, with its LP unsolved; or nil if that part cannot meet the counts.
func (n *node) restrict(windows []window) *node {
	fixed := n.base.clone()
	for _, w := range windows {
		if isEmpty(w.Range) {
			return nil
		}
		fixed.set(w.item, w.Lo)
	}
	c := n.child(fixed)
	groups, ok := c.setCounts(windows)
	if !ok {
		return nil
	}
	c.setItems(windows, groups)
	return c
}

// setCounts gives c its groups and counts, and returns the new group of each window.
// A count that the windows cannot break becomes free, and the free groups become one.
func (c *node) setCounts(windows []window) (groups []int32, ok bool) {
	type touched struct {
		group, index int32 // in the parent, and in c
		held, size   float64
	}
	n, groups := c.parent, make([]int32, len(windows))
	list := make([]touched, 0, min(len(windows), groupCount(&n.Model)))
	place := make([]int32, groupCount(&n.Model)) // in list, plus 1
	for i, w := range windows {
		g := n.GroupOf(w.item)
		if place[g] == 0 {
			list = append(list, touched{group: int32(g)})
			place[g] = int32(len(list))
		}
		groups[i] = place[g] - 1
		list[groups[i]].size += w.Hi - w.Lo
	}
	if len(n.Quotas) > 0 {
		for j, x := range c.fixed.all() {
			if i := place[n.Group[j]]; i > 0 {
				list[i-1].held += x
			}
		}
	}
	var span model.Range // of the total
	pool := -1
	for i, t := range list {
		all := model.Range{Hi: t.size}
		r := intersect(less(quota(&n.Model, int(t.group)), t.held), all)
		if isEmpty(r) {
			return nil, false
		}
		span, list[i].index = plus(span, r), int32(len(c.Quotas))
		switch {
		case r.Hi == 0:
			list[i].index = -1
		case r != all:
			c.Quotas = append(c.Quotas, r)
		case pool < 0:
			pool, c.Quotas = len(c.Quotas), append(c.Quotas, model.Free)
		default:
			list[i].index = int32(pool)
		}
	}
	for i, t := range groups {
		groups[i] = list[t].index
	}
	total := intersect(c.Total, span)
	if c.Total = total; total == span {
		c.Total = model.Free
	}
	if len(c.Quotas) == 1 {
		c.Total, c.Quotas = intersect(c.Total, c.Quotas[0]), nil
	}
	return groups, !isEmpty(total)
}

// maxProbes bounds the work of finding an item's twin. Past it, twins stay apart.
const maxProbes = 64

// setItems gives c its items. Those that are alike in value, weight and group become
// one, so that the search does not try them in every order.
func (c *node) setItems(windows []window, groups []int32) {
	// An open hash table of indices plus 1; a map would take longer than the LP.
	table := make([]int32, 2<<bits.Len(uint(len(windows))))
	mask := uint64(len(table) - 1)
	n, first := c.parent, make([]int32, 0, len(windows)) // the first window of each item
	c.members = make([]member, 0, len(windows))
	for i, w := range windows {
		q, a, g := n.Values[w.item], n.Weights[w.item], groups[i]
		if w.Lo == w.Hi || g < 0 {
			continue
		}
		twin := int32(len(first))
		slot := selection.Mix(math.Float64bits(q)^0x9e3779b97f4a7c15, math.Float64bits(a)^0xbf58476d1ce4e5b9^uint64(g)<<1)
		slot = slot * 0x9e3779b97f4a7c15 >> 32
		for probe := range uint64(maxProbes) {
			entry := &table[(slot+probe)&mask]
			if *entry == 0 {
				*entry = twin + 1
				break
			}
			if k := first[*entry-1]; groups[k] == g && n.Values[windows[k].item] == q && n.Weights[windows[k].item] == a {
				twin = *entry - 1
				break
			}
		}
		if int(twin) == len(first) {
			first = append(first, int32(i))
		}
		c.members = append(c.members, member{int32(w.item), twin, w.Hi - w.Lo})
	}
	size := len(first)
	numbers := make([]float64, 3*size)
	c.Values, c.Weights, c.Upper = numbers[:size], numbers[size:2*size], numbers[2*size:]
	if len(c.Quotas) > 0 {
		c.Group = make([]int, size)
	}
	for j, i := range first {
		c.Values[j], c.Weights[j] = n.Values[windows[i].item], n.Weights[windows[i].item]
		if c.Group != nil {
			c.Group[j] = int(groups[i])
		}
	}
	for _, m := range c.members {
		most := min(quota(&c.Model, c.GroupOf(int(m.twin))).Hi, c.Total.Hi, 2*MaxAmount)
		c.Upper[m.twin] = min(c.Upper[m.twin]+m.width, most)
	}
}
