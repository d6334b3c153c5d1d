package walk

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// scoreBlur is the relative error allowed in a score: its own rounding and that of the price.
const scoreBlur = 0x1p-47

// bar is a score that a threshold should not pass, and the one that it must not.
type bar struct{ score, blurred float64 }

// bracket holds the thresholds that suit some amounts: no item with room scores
// more, and none that is taken less.
type bracket struct{ floor, ceiling bar }

func (b *bracket) raise(floor bar) {
	if floor.blurred > b.floor.blurred {
		b.floor = floor
	}
}

func (b *bracket) lower(ceiling bar) {
	if ceiling.blurred < b.ceiling.blurred {
		b.ceiling = ceiling
	}
}

// nearest returns the threshold in b that is nearest to want.
func (b *bracket) nearest(want float64) float64 {
	switch {
	case want < b.floor.blurred:
		return min(b.floor.score, b.ceiling.blurred)
	case want > b.ceiling.blurred:
		return max(b.ceiling.score, b.floor.blurred)
	}
	return want
}

// priceCounts finds the prices of the counts that prove o at its budget price. A group's
// threshold is the total's price unless its count holds it elsewhere.
func priceCounts(m *model.Model, o *model.Optimum) {
	open := bracket{bar{blurred: math.Inf(-1)}, bar{blurred: math.Inf(1)}}
	brackets, counts := make([]bracket, len(m.Quotas)), make([]exact.Compensated, len(m.Quotas))
	for g := range brackets {
		brackets[g] = open
	}
	var total exact.Compensated
	valueScale, weightScale := m.ScoreScales(o.Prices.Budget)
	parts := o.Parts
	for j, g := range m.Group {
		x, bound := 0.0, m.UpperBound(j)
		if o.Full.Has(j) {
			x = bound
		} else if len(parts) > 0 && parts[0].Item == j {
			x, parts = parts[0].Amount, parts[1:]
		}
		value, cost := float64(valueScale*m.Values[j]), model.Saturate(weightScale*m.Weights[j])
		score, blur := value-cost, float64(scoreBlur*(math.Abs(value)+math.Abs(cost)))
		if x < bound {
			brackets[g].raise(bar{score, score - blur})
		}
		if x > 0 {
			brackets[g].lower(bar{score, score + blur})
			counts[g].Add(x)
			total.Add(x)
		}
	}
	shared := open
	admit := func(b *bracket, r model.Range, count float64) {
		if count > r.Lo+m.Tolerance*math.Abs(count) {
			shared.lower(b.ceiling)
		}
		if count < r.Hi-m.Tolerance*math.Abs(count) {
			shared.raise(b.floor)
		}
	}
	for g, quota := range m.Quotas {
		admit(&brackets[g], quota, counts[g].Value()+m.HeldBy(g))
	}
	// The play in the total is an item at the origin, which falls as the total rises.
	admit(&bracket{}, model.Range{Lo: -m.Total.Hi, Hi: -m.Total.Lo}, -total.Value()-m.Fixed.Amount)
	o.Prices.Total, o.Prices.Groups = shared.nearest(0), make([]float64, len(brackets))
	for g := range brackets {
		o.Prices.Groups[g] = model.Saturate(brackets[g].nearest(o.Prices.Total) - o.Prices.Total)
	}
}
