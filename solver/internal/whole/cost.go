package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// A direction is up or down, for an amount or a count.
type direction int

const (
	up direction = iota
	down
)

func (d direction) opposite() direction { return 1 - d }

// costs says by how much a choice of a node falls below the LP's optimum for each
// unit that an item's amount differs from the base.
//
// Such a move costs the item's reduced cost. It also needs an opposite move in the
// item's group, at that one's reduced cost, or the group's count to follow, at its price.
type costs struct {
	*node
	limit    float64    // moves that cost more were not looked at
	near     []int32    // the items whose reduced cost is within the limit
	partners []partners // for each group
}

// partners are the cheapest ways to make up for a move up and a move down in a group.
type partners struct {
	cost  [2]float64
	item  [2]int32 // plus 1; 0 if the count follows, or no item is near
	total float64  // of the base in the group
}

// costsOf prices the moves of n, exactly as far as they cost at most limit.
func (s *search) costsOf(n *node, limit float64) *costs {
	c := &costs{node: n, limit: limit, partners: make([]partners, groupCount(&n.Model))}
	// Rounding is allowed for at the largest numbers, which is quicker than at each item's.
	c.listNear(limit + 4*blur*(limit+s.values.largest+float64(n.prices.Budget*s.weights.largest)+math.Abs(n.prices.Total)))
	s.work += len(n.Values)/8 + len(c.near)/2
	if len(n.Quotas) == 0 { // the LP's step makes up for any move, at no cost
		c.partners[0].total = n.amount
		for _, move := range n.step {
			c.partners[0].item[int(oneIf(move.Amount > 0))] = int32(move.Item + 1)
		}
		return c
	}
	for j, x := range n.base.all() {
		c.partners[n.Group[j]].total += x
	}
	past := math.Nextafter(limit, math.Inf(1))
	for g := range c.partners {
		p, price := &c.partners[g], n.prices.Groups[g]
		p.cost = moveCosts(p.total, n.Quotas[g], price, blur*(math.Abs(price)+math.Abs(n.prices.Total)))
		for d, cost := range p.cost {
			if cost > limit {
				p.cost[d] = past
			}
		}
	}
	for _, j := range c.near {
		p := &c.partners[n.Group[j]]
		for d, cost := range n.ownCosts(int(j)) {
			if o := direction(d).opposite(); cost < p.cost[o] {
				p.cost[o], p.item[o] = cost, j+1
			}
		}
	}
	return c
}

func (c *costs) listNear(limit float64) {
	values, weights, price, total := c.Values, c.Weights[:len(c.Values)], c.prices.Budget, c.prices.Total
	if len(c.classes) > 0 {
		limit = math.Inf(1)
	}
	near := make([]int32, 0, min(len(values), 1024+len(values)/32+len(c.Quotas)))
	if len(c.Group) == 0 {
		for j, q := range values {
			if math.Abs(q-float64(price*weights[j])-total) <= limit {
				near = append(grown(near), int32(j))
			}
		}
	}
	for j, g := range c.Group {
		if math.Abs(values[j]-float64(price*weights[j])-total-c.prices.Groups[g]) <= limit {
			near = append(grown(near), int32(j))
		}
	}
	c.near = near
}

// partner returns the item that makes up for moving item j, or NoItem.
func (c *costs) partner(j int, d direction) int { return int(c.partners[c.GroupOf(j)].item[d]) - 1 }

// gain returns what a unit of item j gains at the prices, and a margin for rounding.
func (n *node) gain(j int) (gain, margin float64) {
	q, w, price := n.Values[j], float64(n.prices.Budget*n.Weights[j]), 0.0
	if len(n.Group) > 0 {
		price = n.prices.Groups[n.Group[j]]
	}
	gain, size := q-w-n.prices.Total-price, math.Abs(q)+math.Abs(w)+math.Abs(n.prices.Total)+math.Abs(price)
	if len(n.classes) > 0 {
		price, classSize := n.classPrice(n.Weights[j])
		gain, size = gain-price, size+classSize
	}
	return gain, blur * size
}

// moveCosts returns the cost of a unit up and of a unit down, for an amount at x
// in r that gains gain a unit. A move that r forbids costs +Inf.
func moveCosts(x float64, r model.Range, gain, margin float64) [2]float64 {
	costs := [2]float64{math.Inf(1), math.Inf(1)}
	if x < r.Hi {
		costs[up] = positive(-gain - margin)
	}
	if x > r.Lo {
		costs[down] = positive(gain - margin)
	}
	return costs
}

// ownCosts returns the reduced costs of moving item j.
func (n *node) ownCosts(j int) [2]float64 {
	gain, margin := n.gain(j)
	return moveCosts(n.base.amount(j), model.Range{Hi: n.UpperBound(j)}, gain, margin)
}

// of returns the costs of moving item j.
func (c *costs) of(j int) [2]float64 {
	own, p := c.ownCosts(j), &c.partners[c.GroupOf(j)]
	return [2]float64{own[up] + p.cost[up], own[down] + p.cost[down]}
}

// cheapest returns the cheaper way to move item j.
func (c *costs) cheapest(j int) (float64, direction) {
	if c.base.amounts != nil {
		costs := c.of(j)
		if costs[down] < costs[up] {
			return costs[down], down
		}
		return costs[up], up
	}
	d := direction(c.base.taken[j>>6] >> (j & 63) & 1)
	gain, margin := c.gain(j)
	return positive(gain*float64(2*d-1)-margin) + c.partners[c.GroupOf(j)].cost[d], d
}

// positive is max(x, 0) without its care for NaN, which is slow.
func positive(x float64) float64 {
	bits := math.Float64bits(x)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}

// window returns the amounts of item j that cost at most gap and are within reach of the base.
func (c *costs) window(j int, gap, reach float64) window {
	x := c.base.amount(j)
	moves := [2]float64{up: c.UpperBound(j) - x, down: x}
	for d, cost := range c.of(j) {
		switch {
		case cost > gap:
			moves[d] = 0
		case moves[d] > 1 && cost*moves[d] > gap:
			moves[d] = min(math.Floor(gap/cost), reach)
		case moves[d] > reach:
			moves[d] = reach
		}
	}
	return window{j, model.Range{Lo: x - moves[down], Hi: x + moves[up]}}
}
