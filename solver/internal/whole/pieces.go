package whole

import (
	"cmp"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// A piece is an amount of an item that is taken or left as one. An item of size u
// is cut into pieces of 1, 2, 4, … and a rest, which make up any amount to u.
//
// The play in a count's range is one more item, of no value or weight, so that
// every choice has the same counts: the greatest that are allowed.
type piece struct {
	item          int // NoItem for play
	group         int
	amount        float64
	added         counts
	value, weight float64 // of the whole amount
	gain          float64 // of taking it, at the LP's prices
}

// A plan lists the pieces of a node group by group, with what a choice of them must meet.
type plan struct {
	pieces []piece
	groups []countGoal
	total  countGoal

	// A choice within the budget is worth at most optimum, less the gains that it misses.
	optimum                   float64
	valueMargin, weightMargin float64 // for rounding
}

// A countGoal is the amount that a count must reach, with its price. Both are 0 if it is free.
type countGoal struct{ amount, price float64 }

// newPlan puts the costly and the heavy pieces first: they add few states, and once
// they are decided the LP of the rest is a sharp bound.
func newPlan(n *node) *plan {
	groups := groupCount(&n.Model)
	p := &plan{groups: make([]countGoal, groups+1)} // the last holds the play of the total
	sizes, size := make([]float64, groups), 0.0
	for j, u := range n.Upper {
		sizes[n.GroupOf(j)] += u
		size += u
	}
	goal := func(r model.Range, size, price float64) countGoal {
		if r == model.Free {
			return countGoal{}
		}
		return countGoal{min(r.Hi, size, 2*MaxAmount), price}
	}
	p.total = goal(n.Total, size, n.prices.Total)
	for g, size := range sizes {
		p.groups[g] = goal(quota(&n.Model, g), size, n.groupPrice(g))
	}
	unordered := make([]piece, 0, binaryDigits(&n.Model))
	for j, u := range n.Upper {
		g := n.GroupOf(j)
		unit := piece{item: j, group: g, value: n.Values[j], weight: n.Weights[j]}
		if n.Total != model.Free {
			unit.added.total = 1
		}
		if quota(&n.Model, g) != model.Free {
			unit.added.group = 1
		}
		unordered = p.cut(unordered, unit, u, n.prices.Budget)
	}
	order := rankPieces(n, unordered)
	p.pieces = make([]piece, 0, len(order)+4)
	for i, d := range order {
		g := unordered[d.item].group
		if p.pieces = append(p.pieces, unordered[d.item]); i+1 == len(order) || unordered[order[i+1].item].group != g {
			play := piece{item: model.NoItem, group: g, added: counts{group: 1}}
			p.pieces = p.cut(p.pieces, play, p.groups[g].amount-quota(&n.Model, g).Lo, 0)
		}
	}
	play := piece{item: model.NoItem, group: groups, added: counts{total: 1}}
	p.pieces = p.cut(p.pieces, play, p.total.amount-n.Total.Lo, 0)
	p.measure(n)
	return p
}

// cut appends the pieces of an item with the given unit and size.
func (p *plan) cut(pieces []piece, unit piece, size, price float64) []piece {
	gain := unit.value - float64(price*unit.weight) - float64(p.total.price*unit.added.total) - float64(p.groups[unit.group].price*unit.added.group)
	for x := 1.0; size > 0; size, x = size-x, 2*x {
		x = min(x, size)
		pieces = append(pieces, piece{
			unit.item, unit.group, x, counts{x * unit.added.total, x * unit.added.group},
			x * unit.value, x * unit.weight, x * gain,
		})
	}
	return pieces
}

// rankPieces returns the order of pieces: by group, and within each by the impact of deciding them.
func rankPieces(n *node, pieces []piece) []ranked {
	var cost, weight, amount float64
	for i := range pieces {
		pc := &pieces[i]
		cost, weight, amount = cost+math.Abs(pc.gain), weight+math.Abs(pc.weight), amount+pc.amount
	}
	// Weight counts beside cost for an item far above the mean, and otherwise only breaks ties.
	large, perWeight, tieBreak := 2*weight/amount, 2*cost/weight, max(n.prices.Budget*0x1p-30, 1/safePrice)
	if !(perWeight <= safePrice) {
		perWeight = 0
	}
	order, leads := make([]ranked, len(pieces)), make([]float64, groupCount(&n.Model))
	for i := range pieces {
		pc, a := &pieces[i], math.Abs(pieces[i].weight)
		impact := math.Abs(pc.gain) + float64(perWeight*positive(a-float64(large*pc.amount))) + float64(tieBreak*a)
		order[i], leads[pc.group] = ranked{-impact, i}, max(leads[pc.group], impact)
	}
	slices.SortFunc(order, func(a, b ranked) int {
		if g, h := pieces[a.item].group, pieces[b.item].group; g != h {
			return cmp.Or(cmp.Compare(leads[h], leads[g]), g-h)
		}
		return byRank(a, b)
	})
	return order
}

// measure sets the plan's optimum and margins.
func (p *plan) measure(n *node) {
	var values, weights, worth float64
	p.optimum = float64(n.prices.Budget * n.Budget)
	worth = math.Abs(p.optimum)
	for _, goal := range append(p.groups, p.total) {
		p.optimum, worth = p.optimum+float64(goal.price*goal.amount), worth+math.Abs(goal.price*goal.amount)
	}
	for i := range p.pieces {
		pc := &p.pieces[i]
		p.optimum += max(pc.gain, 0)
		values, weights, worth = values+math.Abs(pc.value), weights+math.Abs(pc.weight), worth+math.Abs(pc.gain)
	}
	share := blur + float64(len(p.pieces))*0x1p-53
	p.valueMargin, p.weightMargin = share*values, share*weights
	p.optimum += float64(share * (values + float64(n.prices.Budget*weights) + worth))
}
