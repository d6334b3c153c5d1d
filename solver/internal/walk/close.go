package walk

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// closeAtVertex makes an end of the curve the answer: its last vertex, at price 0,
// or its first, at an infinite price, if even that is over the budget. The ledger is spent.
func (l *ledger) closeAtVertex(price float64) model.Optimum {
	threshold, amount := l.threshold, l.amount
	l.settle(&threshold, amount)
	prices := model.Prices{Budget: price, Total: model.Score(threshold.Point, price)}
	if price == 0 && amount == threshold.Bound && threshold.Index != l.Slack() {
		if next := l.bestValueLeft(); !math.IsInf(next, -1) {
			prices.Total = next // what one more unit of count would bring
		}
	}
	o := l.optimum(prices)
	if price > 0 {
		o.Fault = model.BudgetFault
	}
	return o
}

func (l *ledger) bestValueLeft() float64 {
	best, sign := math.Inf(-1), l.Sign()
	if l.HasRange() && !l.full.Has(l.Slack()) {
		best = 0
	}
	for j, q := range l.Values {
		if sign*q > best && !l.full.Has(j) && l.UpperBound(j) > 0 {
			best = sign * q
		}
	}
	return best
}

// closeOnMove makes a point on the last move the answer: its start if that
// already met the budget, otherwise the point that does. The ledger is spent.
func (l *ledger) closeOnMove(mv *move, start fit, price float64) model.Optimum {
	l.rebook(&mv.from, l.booked(&mv.from), 0)
	l.rebook(&mv.to, l.booked(&mv.to), 0)
	fromAmount, toAmount := mv.fromBefore, mv.toBefore
	if start == underBudget {
		fromAmount, toAmount = l.amountsOnBudget(mv)
	}
	l.settle(&mv.from, fromAmount)
	l.settle(&mv.to, toAmount)
	o := l.optimum(model.Prices{Budget: price, Total: model.Score(mv.anchor(), price)})
	o.Fall, o.Rise = l.part(&mv.from, 0).Item, l.part(&mv.to, 0).Item
	return o
}

// amountsOnBudget returns the point of mv that spends the budget.
func (l *ledger) amountsOnBudget(mv *move) (from, to float64) {
	excess := func(weight, x, y float64) float64 { // over the budget, with amounts x and y of this weight added
		return l.sums.Weight.PlusProducts([2]float64{-1, l.Budget}, [2]float64{weight, x}, [2]float64{weight, y})
	}
	fromWeight, toWeight, shared := mv.from.X, mv.to.X, mv.fromBefore+mv.toBefore
	from = excess(toWeight, mv.fromBefore, mv.toBefore) / (toWeight - fromWeight)
	to = excess(fromWeight, mv.fromBefore, mv.toBefore) / (fromWeight - toWeight)
	switch {
	case mv.from.Index == l.Slack() || mv.to.Index == l.Slack():
	// If the move's end was rounded to meet the count, one item can run out before the other.
	case from < 0 && mv.toAfter > shared && toWeight != 0:
		to = -excess(0, 0, 0) / toWeight
	case to > mv.toAfter*(1+0x1p-48) && mv.toAfter < shared && fromWeight != 0:
		from = -excess(toWeight, mv.toAfter, 0) / fromWeight
	// The larger amount is the complement of the smaller; the other way round, a tiny one would be lost.
	case from < to:
		to = shared - max(from, 0)
	default:
		from = shared - max(to, 0)
	}
	return min(max(from, mv.fromAfter), mv.fromBefore), min(max(to, mv.toBefore), mv.toAfter)
}

// anchor returns the end of mv from which the line through both is found with less rounding.
func (mv *move) anchor() exact.Point {
	from, to := math.Abs(mv.from.Y), math.Abs(mv.to.Y)
	if from < to || from == to && math.Abs(mv.from.X) < math.Abs(mv.to.X) {
		return mv.from.Point
	}
	return mv.to.Point
}

// settle books the final amount of an item that has none booked. No threshold is left.
func (l *ledger) settle(it *model.Item, amount float64) {
	if l.amount = 0; it.Index != l.Slack() {
		l.rebook(it, 0, amount)
	}
}

// optimum returns the booked amounts. With groups, it finds the prices of the counts itself.
func (l *ledger) optimum(prices model.Prices) model.Optimum {
	l.full.Remove(l.Slack())
	o := model.Optimum{
		Choice: model.Choice{Full: l.full, Parts: l.partItems()}, Prices: prices,
		Value: l.sums.Value.Value(), Weight: l.sums.Weight.Value(), Rise: model.NoItem, Fall: model.NoItem,
	}
	if len(l.Quotas) > 0 {
		l.PriceCounts(&o)
	}
	return o
}
