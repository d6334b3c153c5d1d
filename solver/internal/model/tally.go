package model

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// Tally sums amounts exactly, so that it never drifts as they come and go.
type Tally struct{ Value, Weight, GrossWeight, Amount exact.Sum }

// Add adds an amount, which may be negative, of the item at p.
func (t *Tally) Add(p exact.Point, amount float64) {
	t.Value.Add(float64(p.Y * amount))
	t.Weight.Add(float64(p.X * amount))
	t.GrossWeight.Add(float64(math.Abs(p.X) * amount))
	t.Amount.Add(amount)
}

// AddTotals adds amounts that are already summed.
func (t *Tally) AddTotals(more Totals) {
	t.Value.Add(more.Value)
	t.Weight.Add(more.Weight)
	t.GrossWeight.Add(more.GrossWeight)
	t.Amount.Add(more.Amount)
}

// Totals rounds the sums.
func (t *Tally) Totals() Totals {
	return Totals{Value: t.Value.Value(), Weight: t.Weight.Value(), GrossWeight: t.GrossWeight.Value(), Amount: t.Amount.Value()}
}

// roundedTally is a Tally in twice the precision of a double, for amounts that only come.
type roundedTally struct{ value, weight, grossWeight, amount exact.Compensated }

func (t *roundedTally) add(more Totals) {
	t.value.Add(more.Value)
	t.weight.Add(more.Weight)
	t.grossWeight.Add(more.GrossWeight)
	t.amount.Add(more.Amount)
}

func (t *roundedTally) totals() Totals {
	return Totals{Value: t.value.Value(), Weight: t.weight.Value(), GrossWeight: t.grossWeight.Value(), Amount: t.amount.Value()}
}

func addTotals(first Totals, rest []Totals) Totals {
	var sum roundedTally
	sum.add(first)
	for _, t := range rest {
		sum.add(t)
	}
	return sum.totals()
}

// Totals sums a choice and what m has fixed. Its rounding is far below the tolerance.
func (m *Model) Totals(c *Choice) Totals {
	var sum roundedTally
	sum.add(m.Fixed)
	for _, p := range c.Parts {
		it := m.Point(p.Item)
		sum.add(Totals{Value: float64(it.Y * p.Amount), Weight: float64(it.X * p.Amount), GrossWeight: float64(math.Abs(it.X) * p.Amount), Amount: p.Amount})
	}
	if len(c.Full) <= parallel.ChunkWords {
		return m.addFull(sum, c.Full, 0, len(m.Values))
	}
	shared, full := *m, c.Full // copies, so that a small model need not be on the heap
	totals := make([]Totals, parallel.ChunkCount(full))
	parallel.Do(len(totals), func(c int) {
		totals[c] = shared.addFull(roundedTally{}, full, c*parallel.ChunkItems, min((c+1)*parallel.ChunkItems, len(shared.Values)))
	})
	return addTotals(sum.totals(), totals)
}

// addFull adds the items of a set from lo to hi.
func (m *Model) addFull(sum roundedTally, full bitset.Set, lo, hi int) Totals {
	for lo < hi {
		var t Totals
		for end := min(lo+kernel.Block, hi); lo < end; lo += 64 {
			value, weight, grossWeight, amount := sumWord(m.Values, m.Weights, m.Upper, lo, full.Bits(lo, min(end-lo, 64)))
			t = Totals{Value: t.Value + value, Weight: t.Weight + weight, GrossWeight: t.GrossWeight + grossWeight, Amount: t.Amount + amount}
		}
		t.Value *= m.Sign()
		sum.add(t)
	}
	return sum.totals()
}

// sumWord sums the items first + i, for each bit i of word.
func sumWord(values, weights, bounds []float64, first int, word uint64) (value, weight, grossWeight, amount float64) {
	for ; word != 0; word &= word - 1 {
		j := first + bits.TrailingZeros64(word)
		q, a, u := values[j], weights[j], 1.0
		if j < len(bounds) {
			u = bounds[j]
			q, a = float64(q*u), float64(a*u)
		}
		value, weight, grossWeight, amount = value+q, weight+a, grossWeight+math.Abs(a), amount+u
	}
	return value, weight, grossWeight, amount
}

// WeightChange returns by how much b weighs more than a, in plain doubles, and the size of the terms of that sum.
func (m *Model) WeightChange(a, b *Choice) (change, size float64) {
	for w, before := range a.Full {
		for changed := before ^ b.Full[w]; changed != 0; changed &= changed - 1 {
			i := bits.TrailingZeros64(changed)
			weight := float64(m.Weights[w<<6+i] * m.UpperBound(w<<6+i))
			change += math.Float64frombits(math.Float64bits(weight) ^ before>>i<<63) // negated if it was full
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

// Tally is Totals without rounding, if the items are few enough for that to cost little.
func (m *Model) Tally(c *Choice) (t Tally) {
	const few = 128
	if len(m.Values) > 16*few || c.Full.Len() > few {
		t.AddTotals(m.Totals(c))
		return t
	}
	t.AddTotals(m.Fixed)
	for j := range c.Full.All() {
		t.Add(m.Point(j), m.UpperBound(j))
	}
	for _, p := range c.Parts {
		t.Add(m.Point(p.Item), p.Amount)
	}
	return t
}

// Fit compares a weight with the budget.
type Fit int

// The fits.
const (
	UnderBudget Fit = iota
	OnBudget        // within the tolerance
	OverBudget
)

// FitOf returns how a choice of the given weight and gross weight, Σ|a·x|, fits.
func (m *Model) FitOf(weight, grossWeight float64) Fit {
	switch excess, dust := weight-m.Budget, m.Tolerance*grossWeight; {
	case excess > dust:
		return OverBudget
	case excess < -dust:
		return UnderBudget
	}
	return OnBudget
}
