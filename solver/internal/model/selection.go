package model

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// entry is an item with the key that it is ranked by, highest first.
type entry = kernel.Entry

// selectRun is a weighted quickselect. It reorders the entries from lo to hi and
// returns the run of equal keys in which room runs out (the last run, if it never
// does), and the room left at the start of that run.
func (r *Ranking) selectRun(lo, hi int, room float64) (_, _ int, _ float64) {
	ceiling := math.NaN() // the last pivot that the whole range is at or below
	for round := 0; hi-lo > 1; round++ {
		entries := r.Entries[lo:hi]
		pivot := r.choosePivot(entries, room, round)
		isTop := pivot == ceiling
		if isTop { // nothing is above it, so split off its equals
			pivot = math.Nextafter(pivot, math.Inf(-1))
		}
		above := kernel.Partition(entries, pivot)
		amount := r.AmountOf(entries[:above])
		switch {
		case isTop && (amount > room || above == len(entries) || above == 0):
			return lo, lo + max(above, 1), room
		case amount > room && above > 0:
			hi = lo + above
		default:
			lo, room, ceiling = lo+above, room-amount, pivot
		}
	}
	return lo, hi, room
}

// choosePivot returns the key of one of the entries, if possible one near the cut.
func (r *Ranking) choosePivot(entries []entry, room float64, round int) float64 {
	const sampleSize, sampledFrom, trustedRounds = 63, 2000, 8
	n := len(entries)
	if n >= sampledFrom {
		var keys [sampleSize]float64
		amount := 0.0
		for i := range keys {
			e := entries[r.random.Below(n)]
			keys[i], amount = e.Key, amount+r.UpperBound(e.Index)
		}
		slices.Sort(keys[:])
		// Aim a little toward the middle, so that the cut falls in the smaller part.
		share := min(max(room/(amount/sampleSize*float64(n)), 0), 1)
		if math.IsNaN(share) {
			share = 0.5
		}
		return keys[int((sampleSize-1)*(0.95-0.9*share))]
	}
	if round < trustedRounds && len(r.Upper) == 0 {
		return entries[int(min(max(room, 0), float64(n-1)))].Key
	}
	return entries[r.random.Below(n)].Key
}

// AmountOf sums the entries' bounds, to well within Tolerance.
func (r *Ranking) AmountOf(entries []entry) float64 {
	if len(r.Upper) == 0 {
		return float64(len(entries))
	}
	return sumBounds(entries, r.Upper)
}

func sumBounds(entries []entry, bounds []float64) float64 {
	var total exact.Compensated
	for run := range slices.Chunk(entries, 32) {
		sum := 0.0
		for _, e := range run {
			sum += bounds[e.Index]
		}
		total.Add(sum)
	}
	return total.Value()
}
