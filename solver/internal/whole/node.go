package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	lp "github.com/knapwalk/knapwalk/solver/internal/search"
)

// blur is the relative error allowed for in a bound, so that rounding never prunes a choice.
const blur = 0x1p-46

// safePrice is the greatest budget price, and the inverse of the least, whose
// products with weights and amounts stay within a float64's range.
const safePrice = 0x1p600

// A node is a part of the problem, as a model of its own that maximises and has
// nothing fixed, with its LP solved.
type node struct {
	model.Model
	origin

	base       choice // the last whole choice on the way to the LP's optimum
	totals            // of the base
	prices     model.Prices
	rise, fall int     // the items of the step that follows the base
	stride     float64 // distance between possible values, or 0 if they are on no grid
	optimum    float64 // the LP's, with a margin for rounding; +Inf if its prices are of no use
	bound      float64 // no choice of the node that is still unseen is worth more
}

// An origin says what a node's choices stand for.
type origin struct {
	parent     *node
	fixed      choice   // of the parent's items; the node's amounts come on top
	members    []member // nil if the node has the parent's items
	offset     float64  // value of all that is fixed, here and in the ancestors
	offsetSize float64
	bytes      int64 // memory of the node and its ancestors, but for the root
}

// A member is an item of a node's parent that is still open.
type member struct {
	item, twin int32 // its index in the parent, and in the node
	width      float64
}

// child returns a node of n with the given amounts fixed, and the budget and the
// overall count that they leave. It has no items yet.
func (n *node) child(fixed choice, t totals) *node {
	return &node{
		Model: model.Model{Budget: n.Budget - t.weight, Total: less(n.Total, t.amount)},
		origin: origin{
			parent: n, fixed: fixed, offset: n.offset + t.value, offsetSize: n.offsetSize + t.valueSize, bytes: n.bytes,
		},
	}
}

// lift returns the choice of the root that x, which it spends, stands for.
func (n *node) lift(x choice) choice {
	for ; n.parent != nil; n = n.parent {
		lifted := n.fixed.clone()
		if n.members == nil {
			for j, amount := range x.all() {
				lifted.add(j, amount)
			}
		}
		for _, m := range n.members { // the first twin first
			if left := x.amounts[m.twin]; left > 0 {
				x.amounts[m.twin] = left - m.width
				lifted.add(int(m.item), min(left, m.width))
			}
		}
		x = lifted
	}
	return x
}

// relax solves the LP of n, whose budget it may lower to a weight that is possible.
// If n has no choice, its bound is −Inf and the fault says why.
func (s *search) relax(n *node) (fault model.Optimum, _ error) {
	n.optimum, n.bound = math.Inf(-1), math.Inf(-1)
	n.bytes += n.ownBytes()
	s.work += n.lpWork()
	o, err := lp.Solve(s.ctx, &n.Model)
	if err != nil || o.Fault != model.NoFault {
		return o, err
	}
	n.prices = o.Prices
	n.roundDown(&o)
	if s.weights.onGrid && max(n.weightSize, math.Abs(n.Budget)) < exactBelow {
		// The base stays on the way to the optimum, with the same prices.
		n.Budget = floorTo(n.Budget, n.weight, stride(&n.Model, n.Weights))
	}
	n.optimum = n.value + float64(blur*n.valueSize)
	if price := o.Prices.Budget; !n.hasSoundPrices() {
		n.prices, n.optimum = model.Prices{Groups: make([]float64, len(n.Quotas))}, math.Inf(1)
	} else if price > 0 {
		n.optimum += float64(price * (n.room() + float64(blur*(n.weightSize+n.room()))))
	}
	if s.values.onGrid && n.valueSize+n.offsetSize < exactBelow {
		n.stride = stride(&n.Model, n.Values)
	}
	n.bound = math.Inf(1)
	n.lowerBound(n.optimum)
	return model.Optimum{}, nil
}

// ownBytes returns about the memory that n takes.
func (n *node) ownBytes() int64 { return 64 * int64(len(n.Values)+len(n.Quotas)) }

// lpWork returns about what solving the LP of n costs.
func (n *node) lpWork() int { return 20*(min(len(n.Values), 2048)+32) + 2*len(n.Values) }

// room returns the budget that the base leaves.
func (n *node) room() float64 { return max(n.Budget-n.weight, 0) }

// hasSoundPrices reports whether the budget price is safe, and the items of the step break even.
func (n *node) hasSoundPrices() bool {
	sound := n.prices.Budget <= safePrice
	for _, j := range [2]int{n.rise, n.fall} {
		if j != model.NoItem {
			gain, margin := n.gain(j)
			sound = sound && n.prices.Budget >= 1/safePrice && math.Abs(gain) <= 0x1p16*margin
		}
	}
	return sound
}

func (n *node) groupPrice(g int) float64 {
	if len(n.Quotas) == 0 {
		return 0
	}
	return n.prices.Groups[g]
}

// lowerBound records that no unseen choice of n is worth more than v.
func (n *node) lowerBound(v float64) {
	if n.stride > 0 {
		v = floorTo(v, n.value, n.stride)
	}
	n.bound = min(n.bound, v)
}

// offsetError allows for rounding between a value in n and one in the root.
func (n *node) offsetError() float64 {
	if n.stride > 0 {
		return 0
	}
	return blur * n.offsetSize
}

// fullBound is the bound of n with all that is fixed.
func (n *node) fullBound() float64 { return n.bound + n.offset + n.offsetError() }
