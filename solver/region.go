package solver

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// region is a trapezoid of prices: budget prices in a range, and count prices
// between two lines that are given by their heights at the ends of that range.
type region struct {
	prices       priceRange
	upper, lower [2]float64
}

// interpolate returns the height at price of the line with the given ends. An
// end at an infinite price is the line's slope.
func (r priceRange) interpolate(ends [2]float64, price float64) float64 {
	switch {
	case price == r.lo || math.IsInf(ends[0], 0):
		return ends[0]
	case price == r.hi:
		return ends[1]
	case math.IsInf(r.hi, 1):
		return ends[0] + float64((price-r.lo)*ends[1])
	}
	return ends[0]*(r.hi-price)/(r.hi-r.lo) + ends[1]*(price-r.lo)/(r.hi-r.lo)
}

func (r *region) holds(o *optimum) bool {
	price := o.budgetPrice
	return o.cause != CauseCount && price >= r.prices.lo && price <= r.prices.hi && (!o.onEdge || isSafePrice(price)) &&
		o.countPrice >= r.prices.interpolate(r.lower, price) && o.countPrice <= r.prices.interpolate(r.upper, price)
}

func (r *region) band(m *model) kernel.Band {
	band := kernel.Band{Upper: r.upper, Lower: r.lower, Limit: MaxMagnitude}
	band.ValueScale[0], band.WeightScale[0] = m.scoreScales(r.prices.lo)
	band.ValueScale[1], band.WeightScale[1] = m.scoreScales(r.prices.hi)
	return band
}
