// Package selection finds the best of many entries without sorting them.
package selection

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// Entry is an item with the key that it is ranked by, highest first.
type Entry = kernel.Entry

// Amounts has the amount that each item stands for, by index. Empty means 1 for all.
type Amounts []float64

// Of returns the amount of item j.
func (a Amounts) Of(j int) float64 {
	if len(a) == 0 {
		return 1
	}
	return a[j]
}

// Plus returns start plus the amounts of the entries, to within its last place.
func (a Amounts) Plus(start float64, entries []Entry) float64 {
	if len(a) == 0 {
		return start + float64(len(entries))
	}
	var total exact.Compensated
	total.Add(start)
	for _, e := range entries {
		total.Add(a[e.Index])
	}
	return total.Value()
}

// Run is a weighted quickselect. It reorders the entries and returns the run of
// equal keys in which room runs out (the last run, if it never does), and the room
// left at the start of that run.
func Run(all []Entry, amounts Amounts, room float64, random *Generator) (lo, hi int, _ float64) {
	ceiling := math.NaN() // the last pivot that the whole range is at or below
	hi = len(all)
	for round := 0; hi-lo > 1; round++ {
		entries := all[lo:hi]
		pivot := choosePivot(entries, amounts, room, round, random)
		isTop := pivot == ceiling
		if isTop { // nothing is above it, so split off its equals
			pivot = math.Nextafter(pivot, math.Inf(-1))
		}
		above := kernel.Partition(entries, pivot)
		excess := amounts.Plus(-room, entries[:above])
		switch {
		case isTop && (excess > 0 || above == len(entries) || above == 0):
			return lo, lo + max(above, 1), room
		case excess > 0 && above > 0:
			hi = lo + above
		default:
			lo, room, ceiling = lo+above, -excess, pivot
		}
	}
	return lo, hi, room
}

// choosePivot returns the key of one of the entries, if possible one near the cut.
func choosePivot(entries []Entry, amounts Amounts, room float64, round int, random *Generator) float64 {
	const sampleSize, sampledFrom, trustedRounds = 63, 2000, 8
	n := len(entries)
	if n >= sampledFrom {
		var keys [sampleSize]float64
		amount := 0.0
		for i := range keys {
			e := entries[random.Below(n)]
			keys[i], amount = e.Key, amount+amounts.Of(e.Index)
		}
		slices.Sort(keys[:])
		// Aim a little toward the middle, so that the cut falls in the smaller part.
		share := min(max(room/(amount/sampleSize*float64(n)), 0), 1)
		if math.IsNaN(share) {
			share = 0.5
		}
		return keys[int((sampleSize-1)*(0.95-0.9*share))]
	}
	if round < trustedRounds && len(amounts) == 0 { // an earlier run may have left them roughly sorted
		return entries[int(min(max(room, 0), float64(n-1)))].Key
	}
	return entries[random.Below(n)].Key
}
