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
	partners []partners // for each group
}

// partners are the cheapest ways to make up for a move up and a move down in a group.
type partners struct {
	cost  [2]float64
	item  [2]int32 // NoItem if the count follows
	total float64  // of the base in the group
}

func (s *search) costsOf(n *node) costs {
	c := costs{n, make([]partners, groupCount(&n.Model))}
	if len(n.Quotas) == 0 { // the LP's edge makes up for any move, at no cost
		c.partners[0].item = [2]int32{up: int32(n.fall), down: int32(n.rise)}
		return c
	}
	s.work += len(n.Values)
	for g := range c.partners {
		c.partners[g].cost = [2]float64{math.Inf(1), math.Inf(1)}
	}
	for j, g := range n.Group {
		p, x := &c.partners[g], n.base.amount(j)
		gain, margin := n.gain(j)
		if x > 0 {
			if p.total += x; gain-margin < p.cost[up] {
				p.cost[up], p.item[up] = gain-margin, int32(j)
			}
		}
		if -gain-margin < p.cost[down] && x < n.UpperBound(j) {
			p.cost[down], p.item[down] = -gain-margin, int32(j)
		}
	}
	for g := range c.partners {
		p, price := &c.partners[g], n.prices.Groups[g]
		follows := moveCosts(p.total, n.Quotas[g], price, blur*(math.Abs(price)+math.Abs(n.prices.Total)))
		for d, cost := range follows {
			if p.cost[d] = max(p.cost[d], 0); cost <= p.cost[d] {
				p.cost[d], p.item[d] = cost, model.NoItem
			}
		}
	}
	return c
}

// gain returns what a unit of item j gains at the prices, and a margin for rounding.
func (n *node) gain(j int) (gain, margin float64) {
	q, w, price := n.Values[j], float64(n.prices.Budget*n.Weights[j]), 0.0
	if len(n.Group) > 0 {
		price = n.prices.Groups[n.Group[j]]
	}
	return q - w - n.prices.Total - price, blur * (math.Abs(q) + math.Abs(w) + math.Abs(n.prices.Total) + math.Abs(price))
}

// moveCosts returns the cost of a unit up and of a unit down, for an amount at x
// in r that gains gain a unit. A move that r forbids costs +Inf.
func moveCosts(x float64, r model.Range, gain, margin float64) [2]float64 {
	costs := [2]float64{math.Inf(1), math.Inf(1)}
	if x < r.Hi {
		costs[up] = max(-gain-margin, 0)
	}
	if x > r.Lo {
		costs[down] = max(gain-margin, 0)
	}
	return costs
}

// of returns the costs of moving item j.
func (c costs) of(j int) [2]float64 {
	gain, margin := c.gain(j)
	own, p := moveCosts(c.base.amount(j), model.Range{Hi: c.UpperBound(j)}, gain, margin), &c.partners[c.GroupOf(j)]
	return [2]float64{own[up] + p.cost[up], own[down] + p.cost[down]}
}

// next returns the first item from j on whose reduced cost is at most limit, or the number of items.
func (c costs) next(j int, limit float64) int {
	for ; j < len(c.Values); j++ {
		if gain, margin := c.gain(j); math.Abs(gain)-margin <= limit {
			break
		}
	}
	return j
}

// window returns the amounts of item j that cost at most gap and are within reach of the base.
func (c costs) window(j int, gap, reach float64) window {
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

// gap returns the most that a choice of n can fall below the LP's optimum and still reach target.
func (n *node) gap(target float64) float64 { return min(n.optimum-target, math.MaxFloat64) }
