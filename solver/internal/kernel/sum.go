package kernel

import (
	"math"
	"math/bits"
)

// Totals sums some items, each at its bound.
type Totals struct {
	Value, Weight, GrossWeight, Amount float64
}

// lanes holds Totals four times over: item j adds to lane j%4, as in a vector register.
type lanes struct {
	value, weight, grossWeight, amount [4]float64
}

// add adds item j. The conversions forbid fused multiply-adds, which would round differently.
func (l *lanes) add(j int, q, a, u float64) {
	l.value[j&3] += float64(q * u)
	l.weight[j&3] += float64(a * u)
	l.grossWeight[j&3] += float64(math.Abs(a) * u)
	l.amount[j&3] += u
}

func (l *lanes) totals() Totals {
	return Totals{fold(&l.value), fold(&l.weight), fold(&l.grossWeight), fold(&l.amount)}
}

func fold(lane *[4]float64) float64 { return (lane[0] + lane[1]) + (lane[2] + lane[3]) }

// Sum sums the items in set, of at most Block. Empty bounds mean 1.
func Sum(values, weights, bounds []float64, set []uint64) Totals {
	var sums lanes
	sumPlain(values, weights, bounds, set, &sums, sumVector(values, weights, bounds, set, &sums))
	return sums.totals()
}

// sumPlain sums the items from word w on.
func sumPlain(values, weights, bounds []float64, set []uint64, sums *lanes, w int) {
	for ; w < len(set); w++ {
		for word := set[w]; word != 0; word &= word - 1 {
			j, u := w<<6+bits.TrailingZeros64(word), 1.0
			if len(bounds) > 0 {
				u = bounds[j]
			}
			sums.add(j, values[j], weights[j], u)
		}
	}
}
