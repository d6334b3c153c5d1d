//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Vector reports whether the assembly kernels are in use.
func Vector() bool { return cpu.X86.HasAVX2 }

var ones = [4]float64{1, 1, 1, 1}

// classifyVector classifies whole words of 64 items, and returns how many items that is.
func classifyVector(values, weights, bounds []float64, band *Band, above, near []uint64, sums *lanes) (done int, ok bool) {
	words := len(values) / 64
	if words == 0 || !Vector() {
		return 0, true
	}
	done = 64 * words
	u, step := &ones[0], 0
	if len(bounds) > 0 {
		u, step = &bounds[:done][0], 32
	}
	return done, classifyAVX2(&values[0], &weights[:done][0], u, step, words, band, &above[:words][0], &near[:words][0], sums)
}

// classifyAVX2 is classifyPlain for 64·words items. It reads four bounds at a
// time and then advances by boundStep bytes.
//
//go:noescape
func classifyAVX2(values, weights, bounds *float64, boundStep, words int, band *Band, above, near *uint64, sums *lanes) bool
