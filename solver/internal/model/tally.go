package model

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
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
