package model

import (
	"math"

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

// roundedTally is a quicker Tally in twice the precision of a double, for amounts that only come.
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
	var room [kernel.Block / 64]uint64
	for ; lo < hi; lo += kernel.Block {
		end, words := min(lo+kernel.Block, hi), room[:0]
		for j := lo; j < end; j += 64 {
			words = append(words, full.Bits(j, min(end-j, 64)))
		}
		t := kernel.Sum(m.Values[lo:end], m.Weights[lo:end], m.boundsOf(lo, end), words)
		t.Value *= m.Sign()
		sum.add(t)
	}
	return sum.totals()
}

// Tally is Totals without rounding, if the items are few enough for that to cost little
// and are not a band, whose fixed totals are rounded already.
func (m *Model) Tally(c *Choice) (t Tally) {
	const few = 128
	if m.gathered || len(m.Values) > 16*few || c.Full.Len() > few {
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
