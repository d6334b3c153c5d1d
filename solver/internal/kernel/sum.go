package kernel

import "math/bits"

// Sum returns the totals of the items in set, each at its bound; empty bounds mean 1.
// Like Classify, it should be given a Block of items at most.
func Sum(values, weights, bounds []float64, set []uint64) Totals {
	var sums lanes
	if !sumVector(values, weights, bounds, set, &sums) {
		sumPlain(values, weights, bounds, set, &sums)
	}
	return sums.totals()
}

func sumPlain(values, weights, bounds []float64, set []uint64, sums *lanes) {
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			j, u := w<<6+bits.TrailingZeros64(word), 1.0
			if len(bounds) > 0 {
				u = bounds[j]
			}
			sums.add(j, values[j], weights[j], u)
		}
	}
}
