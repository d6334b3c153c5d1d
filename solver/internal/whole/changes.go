package whole

import (
	"container/heap"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// A change lets an item's amount differ from the base by about twice as much as before.
type change struct {
	item int
	cost float64 // the least that a choice which needs the change falls below the LP's optimum
}

// A window says how far an item of the core may move from the base.
type window struct {
	item  int
	reach [2]float64
	final [2]bool // no better choice lies past the reach
}

// changes decides what a node's core holds, and in which order it grows.
type changes struct {
	search *search
	node   *node
	costs  [][2]float64
	core   []window
	place  map[int]int // each core item's index in core
	turn   int

	// Where many changes are free they would crowd out all others, so the two
	// kinds take turns.
	free   []int
	priced changeHeap

	proximity float64 // some optimum is at most this many exchanges from the base
}

func (s *search) listChanges(n *node, moved []int) *changes {
	c := &changes{search: s, node: n, costs: n.unitCosts(), place: map[int]int{}, proximity: s.proximity(n)}
	gap := c.gap()
	for j, costs := range c.costs {
		if cost := min(costs[up], costs[down]); cost == 0 {
			c.free = append(c.free, j)
		} else if cost <= gap {
			c.priced = append(c.priced, change{j, cost})
		}
	}
	heap.Init(&c.priced)
	c.free = s.orderFree(n, c.free, moved)
	return c
}

// gap returns the most that a better choice can spend on changes.
func (c *changes) gap() float64 {
	return min(c.node.optimum-c.search.target(c.node), math.MaxFloat64)
}

// proximity bounds the exchanges between the base and the nearest optimum. If no
// exchange shifts the weight by more than Δ steps, they can be ordered so that
// the running shift stays within ±Δ. Were there more than 2Δ, it would repeat, and
// the exchanges between would weigh nothing and gain nothing (Steinitz's lemma).
func (s *search) proximity(n *node) float64 {
	width := spread(n.Weights)
	if !s.weights.onGrid || n.room > width {
		return math.Inf(1)
	}
	return 2*math.Ceil(width/stride(n.Problem, n.Weights)) + 1
}

// spread returns the most by which one exchange can shift the weight.
func spread(weights []float64) float64 {
	var lo, hi float64
	for _, a := range weights {
		if a < lo {
			lo = a
		} else if a > hi {
			hi = a
		}
	}
	return hi - lo
}

// admit adds up to count changes to the core.
func (c *changes) admit(count int) error {
	const freePerPriced = 2
	for range count {
		c.turn++
		affordable := c.affordable()
		switch {
		case len(c.free) > 0 && (!affordable || c.turn%(freePerPriced+1) != 0):
			w := c.widen(c.free[0])
			c.free = c.free[1:]
			if err := c.probe(w); err != nil {
				return err
			}
			c.queue(w)
		case affordable:
			c.queue(c.widen(heap.Pop(&c.priced).(change).item))
		default:
			return nil
		}
	}
	return nil
}

func (c *changes) affordable() bool { return len(c.priced) > 0 && c.priced[0].cost <= c.gap() }

func (c *changes) widen(j int) *window {
	i, ok := c.place[j]
	if !ok {
		i = len(c.core)
		c.place[j], c.core = i, append(c.core, window{item: j})
	}
	w, x := &c.core[i], c.node.Amounts[j]
	for d, room := range [2]float64{up: c.node.UpperBound(j) - x, down: x} {
		if most := min(room, c.proximity); !w.final[d] {
			w.reach[d] = min(2*w.reach[d]+1, most)
			w.final[d] = w.reach[d] == most
		}
	}
	return w
}

// costPast returns the cost of moving an item past its reach, or +Inf if there is no need to.
func (c *changes) costPast(w *window, d direction) float64 {
	if w.final[d] {
		return math.Inf(1)
	}
	return c.costs[w.item][d] * (w.reach[d] + 1)
}

// queue lists an item's next change, if it has one.
func (c *changes) queue(w *window) {
	if cost := min(c.costPast(w, up), c.costPast(w, down)); cost == 0 {
		c.free = append(c.free, w.item)
	} else if cost <= c.gap() {
		heap.Push(&c.priced, change{w.item, cost})
	}
}

// probe asks the LP whether a better choice can lie past the reach of an item
// whose cost of 0 sets no limit. If not, the reach is final.
func (c *changes) probe(w *window) error {
	// Each probe costs an LP, and where many items tie it seldom succeeds.
	const every, fewItems, fewLPItems = 3, 8, 1 << 17
	if len(c.free) > max(fewItems, fewLPItems/len(c.costs)) {
		return nil
	}
	for _, d := range []direction{up, down} {
		if _, doublings := math.Frexp(w.reach[d]); doublings%every != 0 || c.costPast(w, d) > 0 {
			continue
		}
		if err := c.search.check(); err != nil {
			return err
		}
		outside, err := c.search.relax(c.node.beyond(w.item, d, w.reach[d]+1))
		if err != nil {
			return err
		}
		w.final[d] = c.search.closed(outside)
	}
	return nil
}

// beyond returns the part of n in which item j has moved by distance or more, and
// the value of the items outside that part.
func (n *node) beyond(j int, d direction, distance float64) (_ *grouped.Problem, offset float64) {
	p := *n.Problem
	p.Upper = slices.Clone(p.Upper)
	if d == down {
		p.Upper[j] = n.Amounts[j] - distance
		return &p, n.offset
	}
	fixed := n.Amounts[j] + distance
	p.Quotas = slices.Clone(p.Quotas)
	p.Upper[j] -= fixed
	p.Budget -= float64(p.Weights[j] * fixed)
	p.Total = less(p.Total, fixed)
	p.Quotas[p.GroupOf(j)] = less(p.Quotas[p.GroupOf(j)], fixed)
	return &p, n.offset + float64(p.Values[j]*fixed)
}

// amounts returns the least and the greatest amount that a better choice in the
// core can have of w's item.
func (c *changes) amounts(w window) grouped.Range {
	for d, cost := range c.costs[w.item] {
		if cost > 0 {
			w.reach[d] = min(w.reach[d], max(math.Floor(c.gap()/cost), 0))
		}
	}
	x := c.node.Amounts[w.item]
	return grouped.Range{Lo: x - w.reach[down], Hi: x + w.reach[up]}
}

// fallsShort reports whether the core's items, but for the LP's fractional ones,
// are too light to fill the room that the base leaves.
func (c *changes) fallsShort() bool {
	n, reach := c.node, 0.0
	for _, w := range c.core {
		if w.item != n.Rise && w.item != n.Fall {
			reach += float64(math.Abs(n.Weights[w.item]) * (w.reach[up] + w.reach[down]))
		}
	}
	return reach < n.room
}

// cheapest returns the least cost of a change that the core lacks.
func (c *changes) cheapest() float64 {
	switch {
	case len(c.free) > 0:
		return 0
	case c.affordable():
		return c.priced[0].cost
	}
	return math.Inf(1)
}

// changeHeap yields the cheapest change first.
type changeHeap []change

func (h changeHeap) Len() int      { return len(h) }
func (h changeHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h changeHeap) Less(i, j int) bool {
	return h[i].cost < h[j].cost || h[i].cost == h[j].cost && h[i].item < h[j].item
}
func (h *changeHeap) Push(c any) { *h = append(*h, c.(change)) }
func (h *changeHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
