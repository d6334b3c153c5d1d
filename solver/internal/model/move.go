package model

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Move is an amount passing from one item to another: an edge between two
// vertices. Either item may be the slack item.
type Move struct {
	From, To             Item
	FromBefore, ToBefore float64
	FromAfter, ToAfter   float64
}

// Spend returns the amounts at the point of mv that spends the budget, given the weight of all other items.
func (m *Model) Spend(mv *Move, others *exact.Sum) (from, to float64) {
	excess := func(weight, x, y float64) float64 { // over the budget, with amounts x and y of this weight added
		return others.PlusProducts([2]float64{-1, m.Budget}, [2]float64{weight, x}, [2]float64{weight, y})
	}
	fromWeight, toWeight, shared := mv.From.X, mv.To.X, mv.FromBefore+mv.ToBefore
	from = excess(toWeight, mv.FromBefore, mv.ToBefore) / (toWeight - fromWeight)
	to = excess(fromWeight, mv.FromBefore, mv.ToBefore) / (fromWeight - toWeight)
	switch {
	case mv.From.Index == m.Slack() || mv.To.Index == m.Slack():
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

// Named returns NoItem for the slack item, and otherwise j.
func (m *Model) Named(j int) int {
	if j == m.Slack() {
		return NoItem
	}
	return j
}

// Difference is what it takes to go from one choice to another.
type Difference struct {
	Value, Weight float64
	Items         int  // whose amounts change
	Move          Move // of the largest fall and the largest rise, if either is near the other in size
}

// Between returns the difference from a to b.
func (m *Model) Between(a, b *Choice) Difference {
	var value, weight exact.Compensated
	var d Difference
	var fall, rise float64
	fallen, risen := m.Slack(), m.Slack()
	p, q := a.Parts, b.Parts
	for w, before := range a.Full {
		parts := partsIn(p, w) | partsIn(q, w)
		if parts == 0 && len(m.Upper) == 0 && rise == 1 && fall == -1 { // no item here can be the Move's
			value, weight = addItems(value, weight, m.Values[w<<6:], m.Weights[w<<6:], b.Full[w]&^before, 1)
			value, weight = addItems(value, weight, m.Values[w<<6:], m.Weights[w<<6:], before&^b.Full[w], -1)
			d.Items += bits.OnesCount64(before ^ b.Full[w])
			continue
		}
		for changed := before ^ b.Full[w] | parts; changed != 0; changed &= changed - 1 {
			i := bits.TrailingZeros64(changed)
			j := w<<6 + i
			change := negatedIf(before>>i, m.UpperBound(j))
			if parts>>i&1 != 0 {
				if change = m.nextAmount(b.Full, &q, j) - m.nextAmount(a.Full, &p, j); change == 0 {
					continue
				}
			}
			d.Items++
			value, weight = value.With(float64(change*m.Values[j])), weight.With(float64(change*m.Weights[j]))
			if change > rise {
				rise, risen = change, j
			} else if change < fall {
				fall, fallen = change, j
			}
		}
	}
	const near = 1 - 0x1p-20
	if rise < -near*fall {
		risen = m.Slack()
	} else if -fall < near*rise {
		fallen = m.Slack()
	}
	d.Value, d.Weight = m.Sign()*value.Value(), weight.Value()
	d.Move = Move{m.Item(fallen), m.Item(risen), a.Amount(m, fallen), a.Amount(m, risen), b.Amount(m, fallen), b.Amount(m, risen)}
	return d
}

// addItems adds an amount of item i, for each bit i of word.
func addItems(value, weight exact.Compensated, values, weights []float64, word uint64, amount float64) (_, _ exact.Compensated) {
	for ; word != 0; word &= word - 1 {
		i := bits.TrailingZeros64(word)
		value, weight = value.With(float64(amount*values[i])), weight.With(float64(amount*weights[i]))
	}
	return value, weight
}

// WeightChange returns by how much b weighs more than a, in plain doubles, and the size of the terms of that sum.
func (m *Model) WeightChange(a, b *Choice) (change, size float64) {
	for w, before := range a.Full {
		for changed := before ^ b.Full[w]; changed != 0; changed &= changed - 1 {
			i := bits.TrailingZeros64(changed)
			weight := float64(m.Weights[w<<6+i] * m.UpperBound(w<<6+i))
			change += negatedIf(before>>i, weight)
			size += math.Abs(weight)
		}
	}
	for i, parts := range [...][]Part{b.Parts, a.Parts} {
		sum := 0.0
		for _, p := range parts {
			weight := float64(m.Weights[p.Item] * p.Amount)
			sum, size = sum+weight, size+math.Abs(weight)
		}
		change += float64(float64(1-2*i) * sum)
	}
	return change, size
}

// negatedIf returns −x if the lowest bit of word is set, and otherwise x. It does not branch.
func negatedIf(word uint64, x float64) float64 {
	return math.Float64frombits(math.Float64bits(x) ^ word<<63)
}

// partsIn returns the items of word w among ascending parts, none of which is before that word.
func partsIn(parts []Part, w int) (word uint64) {
	for i := 0; i < len(parts) && parts[i].Item>>6 == w; i++ {
		word |= 1 << (parts[i].Item & 63)
	}
	return word
}

// nextAmount returns the amount of item j, and drops it from parts if it is the first of them.
func (m *Model) nextAmount(full bitset.Set, parts *[]Part, j int) float64 {
	if p := *parts; len(p) > 0 && p[0].Item == j {
		*parts = p[1:]
		return p[0].Amount
	}
	return float64(int64(full[j>>6]>>(j&63)&1)) * m.UpperBound(j)
}

// IsOneMove reports whether d changes no items but those of its Move.
func (d *Difference) IsOneMove(m *Model) bool {
	mv := &d.Move
	return d.Items == 1 || d.Items == 2 && mv.From.Index != m.Slack() && mv.To.Index != m.Slack()
}

// Slope returns the price at which the two choices are equally good.
func (d *Difference) Slope(m *Model) float64 {
	if mv := &d.Move; d.IsOneMove(m) {
		return Slope(mv.From.Point, mv.To.Point)
	}
	return d.Value / d.Weight
}
