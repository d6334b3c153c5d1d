package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// A direction is up or down, for an amount or a count.
type direction int

const (
	up direction = iota
	down
)

func (d direction) opposite() direction { return 1 - d }

// moveCosts returns the cost of a unit up and of a unit down, for an amount at x
// in r that gains gain a unit. A move that r forbids costs +Inf.
func moveCosts(x float64, r grouped.Range, gain, size float64) [2]float64 {
	costs := [2]float64{math.Inf(1), math.Inf(1)}
	sure := func(cost float64) float64 {
		if cost -= float64(blur * size); cost > 0 {
			return cost
		}
		return 0 // also if the prices have overflowed
	}
	if x < r.Hi {
		costs[up] = sure(-gain)
	}
	if x > r.Lo {
		costs[down] = sure(gain)
	}
	return costs
}

// lowest holds the two lowest costs of a list.
type lowest struct{ first, second float64 }

func (l *lowest) add(cost float64) {
	if cost < l.first {
		l.first, l.second = cost, l.first
	} else if cost < l.second {
		l.second = cost
	}
}

// without returns the lowest cost once an entry of the given cost is left out.
func (l *lowest) without(cost float64) float64 {
	if cost == l.first {
		return l.second
	}
	return l.first
}

// unitCosts returns, for each item, the least by which a choice falls below the
// LP's optimum for each unit that its amount differs from the base.
//
// Any choice differs from the base by a sum of exchanges. An exchange moves a unit
// of one item, and either moves another of its group the opposite way or lets
// the group's count follow; then either another group makes up for that or the
// overall count follows. Each of these moves costs its reduced cost or its price.
func (n *node) unitCosts() [][2]float64 {
	none := lowest{math.Inf(1), math.Inf(1)}
	inGroup := make([][2]lowest, len(n.Quotas))
	for g := range inGroup {
		inGroup[g] = [2]lowest{none, none}
	}
	costs := make([][2]float64, len(n.Values))
	for j, x := range n.Amounts {
		gain, size := reducedCost(n.Problem, &n.Prices, j)
		costs[j] = moveCosts(x, grouped.Range{Hi: n.UpperBound(j)}, gain, size)
		for d := range costs[j] {
			inGroup[n.GroupOf(j)][d].add(costs[j][d])
		}
	}
	follow := make([][2]float64, len(n.Quotas))
	across := [2]lowest{none, none}
	totals := n.groupTotals(n.Amounts)
	for g, total := range totals {
		price := n.Prices.Groups[g]
		follow[g] = moveCosts(total, n.Quotas[g], price, math.Abs(price)+math.Abs(n.Prices.Total))
		for d := range across {
			across[d].add(follow[g][d] + inGroup[g][d].first)
		}
	}
	overall := moveCosts(sum(totals), n.Total, n.Prices.Total, math.Abs(n.Prices.Total))
	outside := make([][2]float64, len(n.Quotas))
	for g := range outside {
		for _, d := range []direction{up, down} {
			o := d.opposite()
			outside[g][d] = follow[g][d] + min(overall[d], across[o].without(follow[g][o]+inGroup[g][o].first))
		}
	}
	for j, own := range costs {
		g := n.GroupOf(j)
		costs[j][up] += min(outside[g][up], inGroup[g][down].without(own[down]))
		costs[j][down] += min(outside[g][down], inGroup[g][up].without(own[up]))
	}
	return costs
}

// reducedCost returns what a unit of item j gains at the prices, and the size of
// the terms that make it up.
func reducedCost(p *grouped.Problem, prices *grouped.Prices, j int) (gain, size float64) {
	q, w, g := p.Values[j], float64(prices.Budget*p.Weights[j]), prices.Groups[p.GroupOf(j)]
	return q - w - prices.Total - g, math.Abs(q) + math.Abs(w) + math.Abs(prices.Total) + math.Abs(g)
}
