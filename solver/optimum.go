package solver

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// optimum is the answer to a model, in the model's terms.
type optimum struct {
	cause         Cause
	full          bitset.Set    // may have the slack item
	parts         [2]ItemAmount // F, in the first partCount places
	partCount     int
	value, weight float64
	onEdge        bool // the budget binds, so the true budget price is above 0

	// The line that separates full from empty items. With CauseBudget it is that
	// of the lightest choice, at an infinite price.
	budgetPrice, countPrice float64
}

// closeAtVertex makes an end of the curve the answer: its last vertex, at price 0,
// or its first, at an infinite price, if even that is over the budget. The ledger is spent.
func (l *ledger) closeAtVertex(price float64) optimum {
	o := optimum{budgetPrice: price, countPrice: score(l.threshold.Point, price)}
	thresholdIsFull := l.amount == l.threshold.bound && l.threshold.index != l.slack()
	l.close(&o, l.threshold, l.amount)
	if price > 0 {
		o.cause = CauseBudget
	} else if thresholdIsFull {
		if next := l.bestValueLeft(); !math.IsInf(next, -1) {
			o.countPrice = next // what one more unit of count would bring
		}
	}
	return o
}

func (l *ledger) bestValueLeft() float64 {
	best := math.Inf(-1)
	if l.hasRange() && !l.full.Has(l.slack()) {
		best = 0
	}
	for j, q := range l.values {
		if l.sign*q > best && !l.full.Has(j) && l.bound(j) > 0 {
			best = l.sign * q
		}
	}
	return best
}

// closeOnMove makes a point on the last move the answer: its start if that
// already met the budget, otherwise the point that does. The ledger is spent.
func (l *ledger) closeOnMove(mv *move, start fit, price float64) optimum {
	if l.full.Has(mv.to.index) {
		l.empty(mv.to)
	}
	fromAmount, toAmount := mv.fromBefore, mv.toBefore
	if start == underBudget {
		fromAmount, toAmount = l.amountsOnBudget(mv)
	}
	o := optimum{onEdge: true, budgetPrice: price, countPrice: score(mv.anchor(), price)}
	l.close(&o, mv.from, fromAmount)
	l.close(&o, mv.to, toAmount)
	return o
}

// amountsOnBudget returns the point of mv that spends the budget.
func (l *ledger) amountsOnBudget(mv *move) (from, to float64) {
	excess := func(weight, x, y float64) float64 { // over the budget, with amounts x and y of this weight added
		return l.weight.PlusProducts([2]float64{-1, l.budget}, [2]float64{weight, x}, [2]float64{weight, y})
	}
	fromWeight, toWeight, shared := mv.from.X, mv.to.X, mv.fromBefore+mv.toBefore
	from = excess(toWeight, mv.fromBefore, mv.toBefore) / (toWeight - fromWeight)
	to = excess(fromWeight, mv.fromBefore, mv.toBefore) / (fromWeight - toWeight)
	switch {
	case mv.from.index == l.slack() || mv.to.index == l.slack():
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

// close books the final amount of an item that is not yet among the full ones.
func (l *ledger) close(o *optimum, it item, amount float64) {
	l.book(it, amount)
	switch {
	case it.index == l.slack() || amount == 0:
	case amount == it.bound:
		l.full.Add(it.index)
	default:
		o.parts[o.partCount] = ItemAmount{it.index, amount}
		o.partCount++
	}
	o.full, o.value, o.weight = l.full, l.value.Value(), l.weight.Value()
}

// solution states o in the terms of the problem that m came from.
func (o *optimum) solution(m *model) Solution {
	switch o.cause {
	case CauseCount:
		return Solution{Status: Infeasible, Cause: CauseCount}
	case CauseBudget:
		return Solution{Status: Infeasible, Cause: CauseBudget, MinBudget: o.weight}
	}
	o.full.Remove(m.slack())
	s := Solution{
		Status:      Optimal,
		Objective:   unsigned(m.sign * o.value),
		BudgetUsed:  o.weight,
		Full:        listItems(o.full),
		BudgetPrice: unsigned(m.sign * o.budgetPrice),
		CountPrice:  unsigned(m.sign * o.countPrice),
	}
	if o.partCount == 2 && o.parts[0].Item > o.parts[1].Item {
		o.parts[0], o.parts[1] = o.parts[1], o.parts[0]
	}
	s.Fractional = append(s.Fractional, o.parts[:o.partCount]...)
	return s
}

// unsigned turns the −0 that minimising leaves into 0.
func unsigned(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

// listItems returns the items of a set in ascending order, or nil if it has none.
func listItems(set bitset.Set) []int {
	n := set.Len()
	if n == 0 {
		return nil
	}
	items := make([]int, n)
	if len(set) <= chunkWords {
		return set.AppendTo(items[:0], 0)
	}
	starts := chunkStarts(set)
	inParallel(len(starts)-1, func(c int) { chunkOf(set, c).AppendTo(items[starts[c]:starts[c]], c*chunkItems) })
	return items
}
