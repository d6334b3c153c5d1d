package model

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// Region is a trapezoid of prices: budget prices in a range, and count prices
// between two lines that are given by their heights at the ends of that range.
type Region struct {
	Prices       PriceRange
	Upper, Lower [2]float64
}

// everywhere returns the region of all count prices at some budget prices.
func everywhere(prices PriceRange) Region {
	return Region{prices, [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}}
}

// Interpolate returns the height at price of the line with the given ends. An
// end at an infinite price is the line's slope.
func (r PriceRange) Interpolate(ends [2]float64, price float64) float64 {
	switch {
	case price == r.Lo || math.IsInf(ends[0], 0):
		return ends[0]
	case price == r.Hi:
		return ends[1]
	case math.IsInf(r.Hi, 1):
		return ends[0] + float64((price-r.Lo)*ends[1])
	}
	return ends[0]*(r.Hi-price)/(r.Hi-r.Lo) + ends[1]*(price-r.Lo)/(r.Hi-r.Lo)
}

// Holds reports whether o has a choice, and its prices lie in r.
func (r *Region) Holds(o *Optimum) bool {
	price := o.Prices.Budget
	return o.Full != nil && price >= r.Prices.Lo && price <= r.Prices.Hi && (!o.OnEdge() || IsSafePrice(price)) &&
		o.Prices.Total >= r.Prices.Interpolate(r.Lower, price) && o.Prices.Total <= r.Prices.Interpolate(r.Upper, price)
}

// middle returns a pair of prices that is typical of r.
func (r *Region) middle() (price, countPrice float64) {
	price = r.Prices.Middle()
	upper, lower := r.Prices.Interpolate(r.Upper, price), r.Prices.Interpolate(r.Lower, price)
	for _, countPrice := range [...]float64{(upper + lower) / 2, lower, upper} {
		if math.Abs(countPrice) <= math.MaxFloat64 {
			return price, countPrice
		}
	}
	return price, 0
}

// Band states r for the kernel.
func (r *Region) Band(m *Model) kernel.Band {
	band := kernel.Band{Upper: r.Upper, Lower: r.Lower, Limit: MaxMagnitude}
	band.ValueScale[0], band.WeightScale[0] = m.scoreScales(r.Prices.Lo)
	band.ValueScale[1], band.WeightScale[1] = m.scoreScales(r.Prices.Hi)
	return band
}

// PriceRange is a guess at where the budget price lies.
type PriceRange struct{ Lo, Hi float64 }

// Middle returns a price well within r.
func (r PriceRange) Middle() float64 {
	if math.IsInf(r.Hi, 1) {
		return 2 * r.Lo
	}
	return (r.Lo + r.Hi) / 2
}

// IsSafePrice reports whether scores at price can neither lose their precision nor overflow.
func IsSafePrice(price float64) bool { return price >= 1e-250 && price <= 1e205 }
