package model

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Ledger keeps the amounts of a vertex. Think of the items ranked by score:
// those before the threshold item are full, those after it empty, and it gets
// what is left of the count. That may be all or nothing, as with an integer count.
//
// The totals are exact sums over the full items, so they never drift, and every
// use of Tolerance on a vertex is in this file.
type Ledger struct {
	Model
	Full      bitset.Set // never has the threshold
	Threshold Item
	Amount    float64 // of the threshold; 0 or its bound if within Tolerance of either

	Value, Weight, grossWeight, count exact.Sum
}

// partSlack is the nominal amount of a slack item that is neither empty nor full.
const partSlack = 0.5

// NewLedger returns a ledger that tracks its full items in the given empty set.
func NewLedger(m *Model, full bitset.Set) Ledger {
	l := Ledger{Model: *m, Full: full}
	l.Value.Add(m.Fixed.Value)
	l.Weight.Add(m.Fixed.Weight)
	l.grossWeight.Add(m.Fixed.GrossWeight)
	l.count.Add(m.Fixed.Amount)
	return l
}

// Start goes to the lightest vertex. It reports whether that meets the count.
func (l *Ledger) Start(ctx context.Context) (counted bool, _ error) {
	c := NewChooser(&l.Model)
	return c.Choose(ctx, math.Inf(1), l, l.NewSet())
}

func (l *Ledger) fill(it Item) {
	l.Full.Add(it.Index)
	l.book(it, it.Bound)
}

func (l *Ledger) empty(it Item) {
	l.Full.Remove(it.Index)
	l.book(it, -it.Bound)
}

func (l *Ledger) book(it Item, amount float64) {
	if it.Index != l.Slack() {
		l.Value.Add(float64(it.Y * amount))
		l.Weight.Add(float64(it.X * amount))
		l.grossWeight.Add(float64(math.Abs(it.X) * amount))
		l.count.Add(amount)
	}
}

// shortOf returns what the full items lack of a count, and how much of that would be dust.
func (l *Ledger) shortOf(count float64) (lack, dust float64) {
	return -l.count.Plus(-count), l.Tolerance * count
}

// rest is shortOf the count in force.
func (l *Ledger) rest() (lack, dust float64) {
	if l.Full.Has(l.Slack()) {
		return l.shortOf(l.Total.Lo)
	}
	return l.shortOf(l.MaxCount())
}

// overflow returns what would be left of the count if it were filled next.
func (l *Ledger) overflow(it Item) (left, dust float64) {
	if it.Index == l.Slack() {
		return l.shortOf(l.Total.Lo)
	}
	left, dust = l.rest()
	return left - it.Bound, dust
}

// Jump goes to another vertex, in time proportional to the items that change.
// It reports whether that vertex meets the count.
func (l *Ledger) Jump(full bitset.Set, threshold int) bool {
	for w, word := range full {
		for gone := l.Full[w] &^ word; gone != 0; gone &= gone - 1 {
			l.empty(l.Item(w<<6 + bits.TrailingZeros64(gone)))
		}
		for come := word &^ l.Full[w]; come != 0; come &= come - 1 {
			l.fill(l.Item(w<<6 + bits.TrailingZeros64(come)))
		}
	}
	l.Threshold = l.Item(threshold)
	rest, restDust := l.rest()
	left, leftDust := l.overflow(l.Threshold)
	switch {
	case rest <= restDust && rest <= -left:
		l.Amount = 0
	case left >= -leftDust:
		l.Amount = l.Threshold.Bound
	case threshold == l.Slack():
		l.Amount = partSlack
	default:
		l.Amount = rest
	}
	return rest >= -restDust && left <= leftDust
}

// Move is an amount passing from one item to another: an edge between two vertices.
type Move struct {
	From, To             Item
	FromBefore, ToBefore float64
	FromAfter, ToAfter   float64
}

func (mv *Move) IsEmpty() bool { return mv.FromBefore == mv.FromAfter }

// Exchange lets to overtake from in the ranking; one of them is the threshold.
// Afterwards either to is full and from is the threshold (the paper's step 5),
// or from is empty and to is the threshold (step 6). The move may be empty.
func (l *Ledger) Exchange(mv *Move) {
	from, to := mv.From, mv.To
	if l.Threshold.Index == from.Index {
		mv.FromBefore, mv.ToBefore = l.Amount, 0
	} else {
		mv.FromBefore, mv.ToBefore = from.Bound, l.Amount
		l.empty(from)
	}
	left, dust := l.overflow(to)
	switch {
	case mv.FromBefore == 0:
		mv.FromAfter, mv.ToAfter = 0, 0
	case mv.ToBefore == to.Bound:
		mv.FromAfter, mv.ToAfter = from.Bound, to.Bound
	case left > dust:
		// Even a bound too small to show in the count must leave from short of full.
		mv.FromAfter, mv.ToAfter = min(left, math.Nextafter(mv.FromBefore, 0)), to.Bound
		if from.Index == l.Slack() {
			mv.FromAfter = math.Nextafter(min(partSlack, mv.FromBefore), 0)
		}
	case left >= -dust:
		mv.FromAfter, mv.ToAfter = 0, to.Bound
	case to.Index == l.Slack():
		mv.FromAfter, mv.ToAfter = 0, partSlack
	default:
		rest, _ := l.rest()
		mv.FromAfter, mv.ToAfter = 0, max(rest, math.Nextafter(mv.ToBefore, to.Bound))
	}
	if mv.FromAfter > 0 {
		l.fill(to)
		l.Threshold, l.Amount = from, mv.FromAfter
	} else {
		l.Threshold, l.Amount = to, mv.ToAfter
	}
}

func (l *Ledger) Objective() float64 { return l.Value.Plus(float64(l.Threshold.Y * l.Amount)) }

func (l *Ledger) BudgetUsed() float64 { return l.Weight.Plus(float64(l.Threshold.X * l.Amount)) }

// Fit compares a vertex's weight with the budget.
type Fit int

const (
	UnderBudget Fit = iota
	OnBudget        // within Tolerance
	OverBudget
)

func (l *Ledger) Fit() Fit {
	spent := float64(l.Threshold.X * l.Amount)
	excess, dust := l.Weight.Plus(spent)-l.Budget, l.Tolerance*l.grossWeight.Plus(math.Abs(spent))
	switch {
	case excess > dust:
		return OverBudget
	case excess < -dust:
		return UnderBudget
	}
	return OnBudget
}

// CloseAtVertex makes an end of the curve the answer: its last vertex, at price 0,
// or its first, at an infinite price, if even that is over the budget. The ledger is spent.
func (l *Ledger) CloseAtVertex(price float64) Optimum {
	o := Optimum{Prices: Prices{Budget: price, Total: Score(l.Threshold.Point, price)}, Rise: NoItem, Fall: NoItem}
	thresholdIsFull := l.Amount == l.Threshold.Bound && l.Threshold.Index != l.Slack()
	l.close(&o, l.Threshold, l.Amount)
	if price > 0 {
		o.Fault = BudgetFault
	} else if thresholdIsFull {
		if next := l.bestValueLeft(); !math.IsInf(next, -1) {
			o.Prices.Total = next // what one more unit of count would bring
		}
	}
	return o
}

func (l *Ledger) bestValueLeft() float64 {
	best := math.Inf(-1)
	if l.HasRange() && !l.Full.Has(l.Slack()) {
		best = 0
	}
	for j, q := range l.Values {
		if l.Sign()*q > best && !l.Full.Has(j) && l.UpperBound(j) > 0 {
			best = l.Sign() * q
		}
	}
	return best
}

// CloseOnMove makes a point on the last move the answer: its start if that
// already met the budget, otherwise the point that does. The ledger is spent.
func (l *Ledger) CloseOnMove(mv *Move, start Fit, price float64) Optimum {
	if l.Full.Has(mv.To.Index) {
		l.empty(mv.To)
	}
	fromAmount, toAmount := mv.FromBefore, mv.ToBefore
	if start == UnderBudget {
		fromAmount, toAmount = l.amountsOnBudget(mv)
	}
	o := Optimum{Prices: Prices{Budget: price, Total: Score(mv.Anchor(), price)}, Rise: l.named(mv.To.Index), Fall: l.named(mv.From.Index)}
	l.close(&o, mv.From, fromAmount)
	l.close(&o, mv.To, toAmount)
	return o
}

// amountsOnBudget returns the point of mv that spends the budget.
func (l *Ledger) amountsOnBudget(mv *Move) (from, to float64) {
	excess := func(weight, x, y float64) float64 { // over the budget, with amounts x and y of this weight added
		return l.Weight.PlusProducts([2]float64{-1, l.Budget}, [2]float64{weight, x}, [2]float64{weight, y})
	}
	fromWeight, toWeight, shared := mv.From.X, mv.To.X, mv.FromBefore+mv.ToBefore
	from = excess(toWeight, mv.FromBefore, mv.ToBefore) / (toWeight - fromWeight)
	to = excess(fromWeight, mv.FromBefore, mv.ToBefore) / (fromWeight - toWeight)
	switch {
	case mv.From.Index == l.Slack() || mv.To.Index == l.Slack():
	// If the move's end was rounded to meet the count, one item can run out before the other.
	case from < 0 && mv.ToAfter > shared && toWeight != 0:
		to = -excess(0, 0, 0) / toWeight
	case to > mv.ToAfter*(1+0x1p-48) && mv.ToAfter < shared && fromWeight != 0:
		from = -excess(toWeight, mv.ToAfter, 0) / fromWeight
	// The larger amount is the complement of the smaller; the other way round, a tiny one would be lost.
	case from < to:
		to = shared - max(from, 0)
	default:
		from = shared - max(to, 0)
	}
	return min(max(from, mv.FromAfter), mv.FromBefore), min(max(to, mv.ToBefore), mv.ToAfter)
}

// Anchor returns the end of mv from which the line through both is found with less rounding.
func (mv *Move) Anchor() exact.Point {
	from, to := math.Abs(mv.From.Y), math.Abs(mv.To.Y)
	if from < to || from == to && math.Abs(mv.From.X) < math.Abs(mv.To.X) {
		return mv.From.Point
	}
	return mv.To.Point
}

// close books the final amount of an item that is not yet among the full ones.
func (l *Ledger) close(o *Optimum, it Item, amount float64) {
	l.book(it, amount)
	switch {
	case it.Index == l.Slack() || amount == 0:
	case amount == it.Bound:
		l.Full.Add(it.Index)
	default:
		o.Parts = append(slices.Grow(o.Parts, 2-len(o.Parts)), Part{it.Index, amount})
		slices.SortFunc(o.Parts, comparePart)
	}
	o.Full, o.Value, o.Weight = l.Full, l.Value.Value(), l.Weight.Value()
}

// Approach moves toward the target vertex, one exchange at a time, until one
// passes the budget. It returns that move and how its start fitted. Every item
// that changes lies on the edge's line, so the order does not matter.
func (l *Ledger) Approach(target bitset.Set, last int) (mv Move, start Fit, ok bool) {
	// The target's threshold is the only item that may end in part, so it goes last.
	next := func(in, without bitset.Set, from int) int {
		j := in.NextWithout(without, from)
		for j == last || j == l.Threshold.Index {
			j = in.NextWithout(without, j+1)
		}
		return j
	}
	giver, taker := next(l.Full, target, 0), next(target, l.Full, 0)
	for start = l.Fit(); ; {
		at := l.Threshold.Index
		takes := target.Has(at) || at == last && taker < 0
		switch {
		case takes && giver >= 0:
			mv.From, mv.To = l.Item(giver), l.Threshold
			giver = next(l.Full, target, giver+1)
		case !takes && taker >= 0:
			mv.From, mv.To = l.Threshold, l.Item(taker)
			taker = next(target, l.Full, taker+1)
		case at == last || takes != l.Full.Has(last):
			return mv, start, false
		case takes:
			mv.From, mv.To = l.Item(last), l.Threshold
		default:
			mv.From, mv.To = l.Threshold, l.Item(last)
		}
		l.Exchange(&mv)
		now := l.Fit()
		if now == OverBudget {
			return mv, start, true
		}
		start = now
	}
}

// ScoreNoise is how far, relative to the values at hand, an item may lie on the
// wrong side of the line. Rounding alone puts it a few 1e-16 off.
const ScoreNoise = 1e-13 / 16

// Separates reports whether the line of o's budget price through the end of mv
// has the full items above it, the empty ones below and mv on it. Distances are
// measured from that end, so an offset common to all weights costs no precision.
func (l *Ledger) Separates(o *Optimum, mv *Move) bool {
	anchor, price := mv.Anchor(), o.Prices.Budget
	if !IsSafePrice(price) {
		return false
	}
	scale := 0.0
	if count := l.count.Value(); count > 0 {
		scale = min(math.Abs(o.Value)/count, math.Abs(anchor.Y)+math.Abs(o.Prices.Total))
	}
	height := func(p exact.Point) float64 { return (p.Y - anchor.Y) - float64(price*(p.X-anchor.X)) }
	beyondNoise := func(p exact.Point, distance float64) bool { return distance > ScoreNoise*(math.Abs(p.Y)+scale) }
	for _, end := range [2]exact.Point{mv.From.Point, mv.To.Point} {
		if beyondNoise(end, math.Abs(height(end))) {
			return false
		}
	}
	floor := ScoreNoise * scale
	if l.HasRange() && (o.Full.Has(l.Slack()) && o.Prices.Total > floor || !o.Full.Has(l.Slack()) && o.Prices.Total < -floor) {
		return false
	}
	for j, a := range l.Weights {
		p := exact.Point{X: a, Y: l.Sign() * l.Values[j]}
		// The height, negated for a full item, without a branch.
		wrongSide := math.Float64frombits(math.Float64bits(height(p)) ^ o.Full[j>>6]>>(j&63)<<63)
		if wrongSide > floor && beyondNoise(p, wrongSide) && l.UpperBound(j) > 0 {
			return false
		}
	}
	return true
}

// named returns NoItem for the slack item.
func (l *Ledger) named(j int) int {
	if j == l.Slack() {
		return NoItem
	}
	return j
}
