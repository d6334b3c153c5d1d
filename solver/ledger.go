package solver

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// ledger keeps the amounts of a vertex. Think of the items ranked by score:
// those before the threshold item are full, those after it empty, and it gets
// what is left of the count. That may be all or nothing, as with an integer count.
//
// The totals are exact sums over the full items, so they never drift, and every
// use of Tolerance on a vertex is in this file.
type ledger struct {
	model
	full      bitset.Set // never has the threshold
	threshold item
	amount    float64 // of the threshold; 0 or its bound if within Tolerance of either

	value, weight, grossWeight, count exact.Sum
}

// partSlack is the nominal amount of a slack item that is neither empty nor full.
const partSlack = 0.5

// newLedger returns a ledger that tracks its full items in the given empty set.
func newLedger(m *model, full bitset.Set) ledger {
	l := ledger{model: *m, full: full}
	l.value.Add(m.fixed.Value)
	l.weight.Add(m.fixed.Weight)
	l.grossWeight.Add(m.fixed.GrossWeight)
	l.count.Add(m.fixed.Amount)
	return l
}

func (l *ledger) fill(it item) {
	l.full.Add(it.index)
	l.book(it, it.bound)
}

func (l *ledger) empty(it item) {
	l.full.Remove(it.index)
	l.book(it, -it.bound)
}

func (l *ledger) book(it item, amount float64) {
	if it.index != l.slack() {
		l.value.Add(float64(it.Y * amount))
		l.weight.Add(float64(it.X * amount))
		l.grossWeight.Add(float64(math.Abs(it.X) * amount))
		l.count.Add(amount)
	}
}

// shortOf returns what the full items lack of a count, and how much of that would be dust.
func (l *ledger) shortOf(count float64) (lack, dust float64) {
	return -l.count.Plus(-count), Tolerance * count
}

// rest is shortOf the count in force.
func (l *ledger) rest() (lack, dust float64) {
	if l.full.Has(l.slack()) {
		return l.shortOf(l.minCount)
	}
	return l.shortOf(l.maxCount)
}

// overflow returns what would be left of the count if it were filled next.
func (l *ledger) overflow(it item) (left, dust float64) {
	if it.index == l.slack() {
		return l.shortOf(l.minCount)
	}
	left, dust = l.rest()
	return left - it.bound, dust
}

// jump goes to another vertex, in time proportional to the items that change.
// It reports whether that vertex meets the count.
func (l *ledger) jump(full bitset.Set, threshold int) bool {
	for w, word := range full {
		for gone := l.full[w] &^ word; gone != 0; gone &= gone - 1 {
			l.empty(l.item(w<<6 + bits.TrailingZeros64(gone)))
		}
		for come := word &^ l.full[w]; come != 0; come &= come - 1 {
			l.fill(l.item(w<<6 + bits.TrailingZeros64(come)))
		}
	}
	l.threshold = l.item(threshold)
	rest, restDust := l.rest()
	left, leftDust := l.overflow(l.threshold)
	switch {
	case rest <= restDust && rest <= -left:
		l.amount = 0
	case left >= -leftDust:
		l.amount = l.threshold.bound
	case threshold == l.slack():
		l.amount = partSlack
	default:
		l.amount = rest
	}
	return rest >= -restDust && left <= leftDust
}

// move is an amount passing from one item to another: an edge between two vertices.
type move struct {
	from, to             item
	fromBefore, toBefore float64
	fromAfter, toAfter   float64
}

func (mv *move) isEmpty() bool { return mv.fromBefore == mv.fromAfter }

// exchange lets to overtake from in the ranking; one of them is the threshold.
// Afterwards either to is full and from is the threshold (the paper's step 5),
// or from is empty and to is the threshold (step 6). The move may be empty.
func (l *ledger) exchange(mv *move) {
	from, to := mv.from, mv.to
	if l.threshold.index == from.index {
		mv.fromBefore, mv.toBefore = l.amount, 0
	} else {
		mv.fromBefore, mv.toBefore = from.bound, l.amount
		l.empty(from)
	}
	left, dust := l.overflow(to)
	switch {
	case mv.fromBefore == 0:
		mv.fromAfter, mv.toAfter = 0, 0
	case mv.toBefore == to.bound:
		mv.fromAfter, mv.toAfter = from.bound, to.bound
	case left > dust:
		// Even a bound too small to show in the count must leave from short of full.
		mv.fromAfter, mv.toAfter = min(left, math.Nextafter(mv.fromBefore, 0)), to.bound
		if from.index == l.slack() {
			mv.fromAfter = math.Nextafter(min(partSlack, mv.fromBefore), 0)
		}
	case left >= -dust:
		mv.fromAfter, mv.toAfter = 0, to.bound
	case to.index == l.slack():
		mv.fromAfter, mv.toAfter = 0, partSlack
	default:
		rest, _ := l.rest()
		mv.fromAfter, mv.toAfter = 0, max(rest, math.Nextafter(mv.toBefore, to.bound))
	}
	if mv.fromAfter > 0 {
		l.fill(to)
		l.threshold, l.amount = from, mv.fromAfter
	} else {
		l.threshold, l.amount = to, mv.toAfter
	}
}

func (l *ledger) objective() float64 { return l.value.Plus(float64(l.threshold.Y * l.amount)) }

func (l *ledger) budgetUsed() float64 { return l.weight.Plus(float64(l.threshold.X * l.amount)) }

// fit compares a vertex's weight with the budget.
type fit int

const (
	underBudget fit = iota
	onBudget        // within Tolerance
	overBudget
)

func (l *ledger) fit() fit {
	spent := float64(l.threshold.X * l.amount)
	excess, dust := l.weight.Plus(spent)-l.budget, Tolerance*l.grossWeight.Plus(math.Abs(spent))
	switch {
	case excess > dust:
		return overBudget
	case excess < -dust:
		return underBudget
	}
	return onBudget
}
