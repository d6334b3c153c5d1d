package search

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Where items lie evenly around the threshold line, a sample's estimate can be
// sharpened by an order of magnitude for the cost of one quick pass. The pass
// finds by how much the items above the line miss the count and the budget. If
// there are ρ units of items per unit of height near the line, with weights of mean
// c and variance v, then raising the line by h at weight c and tilting it by t
// takes away ρ·h of count and ρ·(c·h + v·t) of weight. Solving for h and t is one
// Newton step in both prices. Like the sample, this only proposes a region.

// slab is the part of the plane within reach of a line, measured in value.
type slab struct {
	price, intercept, reach float64
	throughOrigin           bool // the count is inside its range, so the line can only tilt
}

// survey is what a pass learns of a slab, scaled up to all items.
type survey struct {
	amount, weight float64 // of the items above the line
	near           float64 // how many items in the slab were seen
	mass, centre   float64 // their total amount and mean weight
	variance       float64 // of their weights
}

// survey looks at one block of items in every so many. It fails on a bad number.
func (s *slab) survey(m *model.Model, every int) (v survey, ok bool) {
	band := (&model.Region{
		Prices: model.PriceRange{Lo: s.price, Hi: s.price},
		Upper:  [2]float64{s.intercept + s.reach, s.intercept + s.reach},
		Lower:  [2]float64{s.intercept - s.reach, s.intercept - s.reach},
	}).Band(m)
	var above, near [kernel.Block / 64]uint64
	var random selection.Generator
	var sum, squares float64
	origin, seen := 0.0, 0 // weights are taken from one of them, lest their variance cancel
	for start := 0; start+every*kernel.Block <= len(m.Values) || every == 1 && start < len(m.Values); start += every * kernel.Block {
		lo := start + random.Below(every)*kernel.Block
		t, size, valid := m.Classify(lo, &band, above[:], near[:])
		if !valid {
			return v, false
		}
		seen, v.amount, v.weight = seen+size, v.amount+t.Amount, v.weight+t.Weight
		for j := range bitset.Set(near[:bitset.Words(size)]).All() {
			p, u := m.Point(lo+j), m.UpperBound(lo+j)
			if v.near++; v.near == 1 && !s.throughOrigin {
				origin = p.X
			}
			offset := p.X - origin
			v.mass, sum, squares = v.mass+u, sum+float64(u*offset), squares+float64(u*offset*offset)
			taken := float64(u * (0.5 + math.Copysign(0.5, p.Y-float64(s.price*p.X)-s.intercept))) // u above the line, else 0
			v.amount, v.weight = v.amount+taken, v.weight+float64(taken*p.X)
		}
	}
	if s.throughOrigin {
		sum = 0
	}
	v.centre, v.variance = origin+sum/v.mass, (squares-sum*sum/v.mass)/v.mass
	scale := float64(len(m.Values)) / float64(seen)
	v.amount, v.weight, v.mass = float64(scale*v.amount)+m.Fixed.Amount, float64(scale*v.weight)+m.Fixed.Weight, float64(scale*v.mass)
	return v, true
}

// aim takes the Newton step and returns the region around where it lands. It
// fails if the items are not evenly enough spread for that to be narrow.
func (s *slab) aim(m *model.Model, errors float64) (_ model.Region, ok bool) {
	n := float64(len(m.Values))
	every := min(max(len(m.Values)/250_000, 1), 16)
	v, ok := s.survey(m, every)
	if !ok || v.near < 30 {
		return model.Region{}, false
	}
	extraCount := 0.0
	if !s.throughOrigin {
		extraCount = v.amount - m.Total.Lo
		if s.intercept > 0 {
			extraCount = v.amount - m.MaxCount()
		}
	}
	density, spread := v.mass/(2*s.reach), math.Sqrt(v.variance)
	rise := extraCount / density
	tilt := (v.weight - m.Budget - float64(v.centre*extraCount)) / density / v.variance

	// The step errs with the moments behind it and with the curvature of z(T), by
	// the chance in which items it passes, and by that in the blocks left out.
	itemHeight := 2 * s.reach / (v.near * float64(every))
	step := math.Abs(rise) + float64(math.Abs(tilt)*spread)
	doubt := float64(step*(errors/math.Sqrt(v.near)+math.Abs(tilt)/s.price)) +
		float64(errors*itemHeight*(2+math.Sqrt(step/itemHeight)+float64(0.6*math.Sqrt(float64(every-1)*n))))
	r := model.Region{Prices: model.PriceRange{Lo: s.price + tilt - doubt/spread, Hi: s.price + tilt + doubt/spread}}
	for i, price := range [2]float64{r.Prices.Lo, r.Prices.Hi} {
		if !s.throughOrigin {
			intercept := s.intercept + rise + float64((s.price-price)*v.centre)
			r.Upper[i], r.Lower[i] = intercept+doubt, intercept-doubt
		}
	}
	return r, model.IsSafePrice(r.Prices.Lo) && model.IsSafePrice(r.Prices.Hi) && doubt/itemHeight < n/12
}
