//go:build !purego

package kernel

import (
	"math"
	"math/bits"

	"golang.org/x/sys/cpu"
)

// Vector reports whether the assembly kernels are in use.
func Vector() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

// classifyVector classifies whole words of 64 items, and returns how many items
// that is. It leaves them all to classifyPlain if any might be invalid.
func classifyVector(values, weights, bounds []float64, band *Band, above, near []uint64, sums *lanes) int {
	words := len(values) / 64
	if words == 0 || !Vector() {
		return 0
	}
	done := 64 * words
	var u *float64
	if len(bounds) > 0 {
		u = &bounds[:done][0]
	}
	classifyAVX2(&values[0], &weights[:done][0], u, words, band, &above[:words][0], &near[:words][0], sums)
	if valid := fold(sums.size) <= band.Limit; !valid {
		*sums = lanes{}
		return 0
	}
	if u == nil {
		for _, word := range above[:words] {
			sums.amount[0] += float64(bits.OnesCount64(word))
		}
	}
	return done
}

// classifyAVX2 is classifyPlain for 64·words items, except that it sums the
// numbers' sizes in place of checking them, and no amounts if bounds is nil.
//
//go:noescape
func classifyAVX2(values, weights, bounds *float64, words int, band *Band, above, near *uint64, sums *lanes)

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

// extentVector reports whether it has done the work of Extent.
func extentVector(values, weights []float64, taken, room uint64, lens *Lens, w *Window) bool {
	if len(values) < 4 || !Vector() {
		return false
	}
	extentAVX2(&values[0], &weights[:len(values)][0], len(values), taken, room, lens, w)
	return true
}

// excluded has, for each set of four items, 0 for those in it and −Inf for the others.
var excluded = func() (table [16][4]float64) {
	for set := range table {
		for j := range table[set] {
			if set>>j&1 == 0 {
				table[set][j] = math.Inf(-1)
			}
		}
	}
	return table
}()

// extentAVX2 is extentPlain for 4 to 64 items.
//
//go:noescape
func extentAVX2(values, weights *float64, n int, taken, room uint64, lens *Lens, w *Window)
