package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// roundDown sets the base of n to the last whole choice on the way to the LP's optimum o,
// which it spends. With whole counts and bounds, o lies on a step between two whole
// choices that raises one item by a unit, or lowers one, or both.
func (n *node) roundDown(o *model.Optimum) {
	n.base, n.rise, n.fall = choice{taken: o.Full}, o.Rise, o.Fall
	if len(n.Upper) > 0 {
		n.base.amounts = o.Amounts(&n.Model)
	}
	first, second, largest := model.Part{Item: model.NoItem}, model.Part{Item: model.NoItem}, 0.0
	fraction := func(p model.Part) float64 { return math.Abs(p.Amount - math.Round(p.Amount)) }
	for _, p := range o.Parts {
		n.base.set(p.Item, math.Round(p.Amount))
		if largest = max(largest, p.Amount); fraction(p) > fraction(first) {
			first, second = p, first
		} else if fraction(p) > fraction(second) {
			second = p
		}
	}
	switch noise := 0x1p-48 * max(largest, 1); {
	case fraction(first) <= noise:
	case fraction(second) > fraction(first)/2:
		if n.Weights[first.Item] < n.Weights[second.Item] {
			first, second = second, first
		}
		n.rise, n.fall = first.Item, second.Item
		n.base.set(n.rise, math.Floor(first.Amount))
		n.base.set(n.fall, math.Ceil(second.Amount))
	case n.Weights[first.Item] > 0:
		n.rise, n.fall = first.Item, model.NoItem
		n.base.set(n.rise, math.Floor(first.Amount))
	default:
		n.rise, n.fall = model.NoItem, first.Item
		n.base.set(n.fall, math.Ceil(first.Amount))
	}
	// A fraction too small to show may have been rounded the wrong way.
	if n.totals = n.base.totals(&n.Model); n.weight-n.Budget > n.weightSize/exactBelow && n.stepBack() {
		n.totals = n.base.totals(&n.Model)
	}
}

// stepBack undoes a step in the base, and reports whether the bounds allowed that.
func (n *node) stepBack() bool {
	rises, falls := n.rise != model.NoItem, n.fall != model.NoItem
	if rises && n.base.amount(n.rise) == 0 || falls && n.base.amount(n.fall) == n.UpperBound(n.fall) {
		return false
	}
	if rises {
		n.base.add(n.rise, -1)
	}
	if falls {
		n.base.add(n.fall, 1)
	}
	return true
}
