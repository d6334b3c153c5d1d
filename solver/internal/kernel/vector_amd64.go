//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// Vector reports whether the assembly kernels are in use.
func Vector() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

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

func filter(sites []Site, line *Line) (notLeft, right uint64) {
	if len(sites) < 4 || !Vector() {
		return filterPlain(sites, line)
	}
	return filterAVX2(&sites[0], len(sites), line)
}

// filterClose is filter in twice the precision, for sites that lie on one line but for rounding.
func filterClose(sites []Site, line *Line) (notLeft, right uint64) {
	if len(sites) < 4 || !Vector() {
		return ^uint64(0), 0
	}
	return filterCloseAVX2(&sites[0], len(sites), line)
}

// filterAVX2 is filterPlain for 4 to 64 sites.
//
//go:noescape
func filterAVX2(sites *Site, n int, line *Line) (notLeft, right uint64)

// filterCloseAVX2 is the first stage of exact.CrossClose for 4 to 64 sites.
//
//go:noescape
func filterCloseAVX2(sites *Site, n int, line *Line) (notLeft, right uint64)

func above(entries []Entry, pivot float64) uint64 {
	if len(entries) < 8 || !Vector() {
		return abovePlain(entries, pivot)
	}
	return aboveAVX2(&entries[0], len(entries), pivot)
}

// aboveAVX2 is abovePlain for 4 to 64 entries.
//
//go:noescape
func aboveAVX2(entries *Entry, n int, pivot float64) uint64
