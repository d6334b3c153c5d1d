package model

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Ranking finds the best choice at a given budget price, where the budget itself
// plays no part: the items of highest score, up to the count. Equal scores go to
// the lighter item (at an infinite price, the more valuable), then the earlier.
type Ranking struct {
	Model
	Entries []entry // never an item whose bound is 0; each cut leaves them roughly sorted for the next
	random  selection.Generator
}

func (r *Ranking) includeAll() {
	r.Entries = slices.Grow(r.Entries[:0], len(r.Values))[:len(r.Values)]
	n := 0
	for j := range r.Values {
		if r.UpperBound(j) > 0 {
			r.Entries[n].Index = j
			n++
		}
	}
	r.Entries = r.Entries[:n]
}

func (r *Ranking) include(items bitset.Set) {
	r.Entries = slices.Grow(r.Entries[:0], items.Len())
	for j := range items.All() {
		r.Entries = append(r.Entries, entry{Index: j})
	}
}

// cut is a place in a ranking.
type cut struct {
	Full      int  // the entries before this one are full
	Threshold int  // an item's index
	slackFull bool // the count is at its minimum
}

// CutAt ranks the items at price and cuts where the count, raised by extra, runs out.
// If the items run out first, the last is the threshold.
func (r *Ranking) CutAt(price, extra float64) cut {
	entries, weights := r.Entries, r.Weights
	values := r.Values[:len(weights)]
	valueScale, weightScale := r.ScoreScales(price)
	for i := range entries {
		j := entries[i].Index
		entries[i].Key = float64(valueScale*values[j]) - float64(weightScale*weights[j])
	}
	// A choice stops at the first item that meets a count to within half the
	// tolerance. Going on could take in an item of tiny bound and enormous weight.
	half := r.Tolerance / 2
	fixed := r.Fixed.Amount - extra
	least, most := r.Total.Lo-fixed-float64(half*r.Total.Lo), r.MaxCount()-fixed-float64(half*r.MaxCount())
	if !r.HasRange() && len(entries) > 0 {
		return r.CutWithin(0, len(entries), most, price)
	}
	gainful := r.partitionGainful(price)
	amount := r.AmountOf(entries[:gainful])
	switch {
	case amount > most && gainful > 0:
		return r.CutWithin(0, gainful, most, price)
	case amount < least && gainful < len(entries):
		c := r.CutWithin(gainful, len(entries), least-amount, price)
		c.slackFull = true
		return c
	}
	return cut{Full: gainful, Threshold: r.Slack()}
}

// partitionGainful moves to the front the entries that rank before the slack item.
func (r *Ranking) partitionGainful(price float64) int {
	gainful := kernel.Partition(r.Entries, 0)
	for i := gainful; i < len(r.Entries); i++ {
		if e := r.Entries[i]; e.Key == 0 && r.tieBreak(e.Index, price) > 0 {
			r.Entries[i], r.Entries[gainful] = r.Entries[gainful], e
			gainful++
		}
	}
	return gainful
}

func (r *Ranking) tieBreak(j int, price float64) float64 {
	if math.IsInf(price, 1) {
		return r.Sign() * r.Values[j]
	}
	return -r.Weights[j]
}

// CutWithin cuts the entries from lo to hi so that the full ones hold at most room.
func (r *Ranking) CutWithin(lo, hi int, room float64, price float64) cut {
	lo, hi, room = r.selectRun(lo, hi, room)
	if hi-lo > 1 {
		for i := lo; i < hi; i++ {
			r.Entries[i].Key = r.tieBreak(r.Entries[i].Index, price)
		}
		lo, hi, room = r.selectRun(lo, hi, room)
	}
	if hi-lo > 1 {
		for i := lo; i < hi; i++ {
			r.Entries[i].Key = -float64(r.Entries[i].Index)
		}
		lo, _, _ = r.selectRun(lo, hi, room)
	}
	return cut{Full: lo, Threshold: r.Entries[lo].Index}
}

// mark adds the full items of the latest cut to set.
func (r *Ranking) mark(c cut, set bitset.Set) {
	for _, e := range r.Entries[:c.Full] {
		set.Add(e.Index)
	}
	if c.slackFull {
		set.Add(r.Slack())
	}
}

// ThresholdAt returns the score at the cut. It is infinite if the count, with
// extra, is below 0 or beyond the items.
func (r *Ranking) ThresholdAt(price, extra float64) float64 {
	if r.MaxCount()+extra < 0 {
		return math.Inf(1)
	}
	c := r.CutAt(price, extra)
	if c.Full >= len(r.Entries)-1 && r.AmountOf(r.Entries) < r.Total.Lo+extra {
		return math.Inf(-1)
	}
	return Score(r.Item(c.Threshold).Point, price)
}
