package solver

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// ranking finds the best choice at a given budget price, where the budget itself
// plays no part: the items of highest score, up to the count. Equal scores go to
// the lighter item (at an infinite price, the more valuable), then the earlier.
type ranking struct {
	model
	entries []entry // never an item whose bound is 0; each cut leaves them roughly sorted for the next
	random  generator
}

func (r *ranking) includeAll() {
	r.entries = slices.Grow(r.entries[:0], len(r.values))[:len(r.values)]
	n := 0
	for j := range r.values {
		if r.bound(j) > 0 {
			r.entries[n].Index = j
			n++
		}
	}
	r.entries = r.entries[:n]
}

func (r *ranking) include(items bitset.Set) {
	r.entries = slices.Grow(r.entries[:0], items.Len())
	for j := range items.All() {
		r.entries = append(r.entries, entry{Index: j})
	}
}

// cut is a place in a ranking.
type cut struct {
	full      int  // the entries before this one are full
	threshold int  // an item's index
	slackFull bool // the count is at its minimum
}

// cutAt ranks the items at price and cuts where the count, raised by extra, runs out.
// If the items run out first, the last is the threshold.
func (r *ranking) cutAt(price, extra float64) cut {
	entries, weights := r.entries, r.weights
	values := r.values[:len(weights)]
	valueScale, weightScale := r.scoreScales(price)
	for i := range entries {
		j := entries[i].Index
		entries[i].Key = float64(valueScale*values[j]) - float64(weightScale*weights[j])
	}
	// A choice stops at the first item that meets a count to within half the
	// tolerance. Going on could take in an item of tiny bound and enormous weight.
	const half = Tolerance / 2
	fixed := r.fixed.Amount - extra
	least, most := r.minCount-fixed-float64(half*r.minCount), r.maxCount-fixed-float64(half*r.maxCount)
	if !r.hasRange() && len(entries) > 0 {
		return r.cutWithin(0, len(entries), most, price)
	}
	gainful := r.partitionGainful(price)
	amount := r.amountOf(entries[:gainful])
	switch {
	case amount > most && gainful > 0:
		return r.cutWithin(0, gainful, most, price)
	case amount < least && gainful < len(entries):
		c := r.cutWithin(gainful, len(entries), least-amount, price)
		c.slackFull = true
		return c
	}
	return cut{full: gainful, threshold: r.slack()}
}

// partitionGainful moves to the front the entries that rank before the slack item.
func (r *ranking) partitionGainful(price float64) int {
	gainful := kernel.Partition(r.entries, 0)
	for i := gainful; i < len(r.entries); i++ {
		if e := r.entries[i]; e.Key == 0 && r.tieBreak(e.Index, price) > 0 {
			r.entries[i], r.entries[gainful] = r.entries[gainful], e
			gainful++
		}
	}
	return gainful
}

func (r *ranking) tieBreak(j int, price float64) float64 {
	if math.IsInf(price, 1) {
		return r.sign * r.values[j]
	}
	return -r.weights[j]
}

// cutWithin cuts the entries from lo to hi so that the full ones hold at most room.
func (r *ranking) cutWithin(lo, hi int, room float64, price float64) cut {
	lo, hi, room = r.selectRun(lo, hi, room)
	if hi-lo > 1 {
		for i := lo; i < hi; i++ {
			r.entries[i].Key = r.tieBreak(r.entries[i].Index, price)
		}
		lo, hi, room = r.selectRun(lo, hi, room)
	}
	if hi-lo > 1 {
		for i := lo; i < hi; i++ {
			r.entries[i].Key = -float64(r.entries[i].Index)
		}
		lo, _, _ = r.selectRun(lo, hi, room)
	}
	return cut{full: lo, threshold: r.entries[lo].Index}
}

// mark adds the full items of the latest cut to set.
func (r *ranking) mark(c cut, set bitset.Set) {
	for _, e := range r.entries[:c.full] {
		set.Add(e.Index)
	}
	if c.slackFull {
		set.Add(r.slack())
	}
}

// thresholdAt returns the score at the cut. It is infinite if the count, with
// extra, is below 0 or beyond the items.
func (r *ranking) thresholdAt(price, extra float64) float64 {
	if r.maxCount+extra < 0 {
		return math.Inf(1)
	}
	c := r.cutAt(price, extra)
	if c.full >= len(r.entries)-1 && r.amountOf(r.entries) < r.minCount+extra {
		return math.Inf(-1)
	}
	return score(r.item(c.threshold).Point, price)
}
