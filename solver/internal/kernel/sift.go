package kernel

// Lines are the upper and the lower edge of a band, at its two prices.
type Lines struct{ Upper, Lower [2]float64 }

// Sift is Classify with the edges of each item's group in place of the band's, and
// without bounds, sums or checks of the numbers. It fails if a group has no lines.
func Sift(values, weights []float64, groups []int, band *Band, lines []Lines, above, near []uint64) (ok bool) {
	return siftPlain(values, weights, groups, band, lines, above, near, siftVector(values, weights, groups, band, lines, above, near))
}

// siftPlain sifts the items from start on, a multiple of 64.
func siftPlain(values, weights []float64, groups []int, band *Band, lines []Lines, above, near []uint64, start int) bool {
	for j := start; j < len(values); j++ {
		if groups[j] < 0 || groups[j] >= len(lines) {
			return false
		}
		if j%64 == 0 {
			above[j/64], near[j/64] = 0, 0
		}
		l := &lines[groups[j]]
		s0 := float64(band.ValueScale[0]*values[j]) - float64(band.WeightScale[0]*weights[j])
		s1 := float64(band.ValueScale[1]*values[j]) - float64(band.WeightScale[1]*weights[j])
		over := oneIf(s0 > l.Upper[0]) & oneIf(s1 > l.Upper[1])
		above[j/64] |= over << (j % 64)
		near[j/64] |= (oneIf(s0 >= l.Lower[0]) | oneIf(s1 >= l.Lower[1])) &^ over << (j % 64)
	}
	return true
}
