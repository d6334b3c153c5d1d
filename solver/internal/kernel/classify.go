// Package kernel holds the loops that touch every item, each in AVX2 assembly
// and in plain Go. The two give the same bits. The plain one runs on other
// processors and under the purego build tag.
package kernel

import "math"

// Block is the most items that one call of Classify or Sum should be given. Their sums
// are plain, and short runs keep their rounding far below the solver's tolerance.
const Block = 512

// Band is a region around the threshold line, seen at two prices. At price i an
// item's score is ValueScale[i]·q − WeightScale[i]·a.
type Band struct {
	ValueScale, WeightScale [2]float64
	Upper, Lower            [2]float64
	Limit                   float64 // the largest size of a valid number
}

// Classify sets bit j of above if item j scores over Upper at both prices, and
// bit j of near if it neither does that nor scores under Lower at both. Items
// with a bound of 0 are in neither; empty bounds mean 1. It sums those above.
// If any number is not valid, ok is false and the rest means nothing.
func Classify(values, weights, bounds []float64, band *Band, above, near []uint64) (_ Totals, ok bool) {
	var sums lanes
	done := classifyVector(values, weights, bounds, band, above, near, &sums)
	ok = classifyPlain(values, weights, bounds, band, above, near, &sums, done)
	return sums.totals(), ok
}

// classifyPlain classifies the items from start on, a multiple of 64.
func classifyPlain(values, weights, bounds []float64, band *Band, above, near []uint64, sums *lanes, start int) bool {
	for j := start; j < len(values); j++ {
		q, a, u := values[j], weights[j], 1.0
		if len(bounds) > 0 {
			u = bounds[j]
		}
		if valid := math.Abs(q) <= band.Limit && math.Abs(a) <= band.Limit && u >= 0 && u <= band.Limit; !valid {
			return false
		}
		if j%64 == 0 {
			above[j/64], near[j/64] = 0, 0
		}
		s0 := float64(band.ValueScale[0]*q) - float64(band.WeightScale[0]*a)
		s1 := float64(band.ValueScale[1]*q) - float64(band.WeightScale[1]*a)
		switch {
		case u == 0:
		case s0 > band.Upper[0] && s1 > band.Upper[1]:
			above[j/64] |= 1 << (j % 64)
			sums.add(j, q, a, u)
		case s0 >= band.Lower[0] || s1 >= band.Lower[1]:
			near[j/64] |= 1 << (j % 64)
		}
	}
	return true
}
