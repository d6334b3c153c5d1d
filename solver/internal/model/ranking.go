package model

import (
	"math"
	"sync"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// ranking finds the best of some items at a budget price, where the budget itself
// plays no part: those of highest score, up to a count. Equal scores go to the
// lighter item (at an infinite price, the more valuable), then the earlier.
type ranking struct {
	m       *Model
	price   float64
	entries []selection.Entry // never an item whose bound is 0; each cut leaves them roughly sorted for the next
	amounts selection.Amounts
	dust    float64 // the share of a count that is not worth a fraction
	random  selection.Generator
}

// include makes the items from lo to hi the entries, without their keys.
func (r *ranking) include(lo, hi int) {
	entries, n := resized(r.entries, hi-lo), 0
	for j := lo; j < hi; j++ {
		if r.m.UpperBound(j) > 0 {
			entries[n].Index = j
			n++
		}
	}
	r.entries = entries[:n]
}

// score sets the entries' keys to their scores less bar.
func (r *ranking) score(bar float64) {
	entries, weights := r.entries, r.m.Weights
	values := r.m.Values[:len(weights)]
	valueScale, weightScale := r.m.scoreScales(r.price)
	for i := range entries {
		j := entries[i].Index
		entries[i].Key = float64(valueScale*values[j]) - float64(weightScale*weights[j]) - bar
	}
}

// cut is a place in a ranking, where a count runs out.
type cut struct {
	full int     // the entries before this one are full
	part float64 // the amount of the next
	at   int     // the entry that the count runs out in, or NoItem if it does not bind
	miss int     // −1 if the entries fall short of the count, +1 if what is held passes it
}

// fill takes the entries that score above 0, or as many more or fewer as bring held within limits.
func (r *ranking) fill(held float64, limits Range) cut {
	if limits.Lo == limits.Hi {
		return r.take(0, len(r.entries), held, limits.Hi)
	}
	gainful := r.partitionGainful()
	switch amount := r.amounts.Plus(held, r.entries[:gainful]); {
	case amount > limits.Hi*(1-r.dust/2):
		return r.take(0, gainful, held, limits.Hi)
	case amount < limits.Lo*(1-r.dust/2):
		return r.take(gainful, len(r.entries), amount, limits.Lo)
	}
	return cut{full: gainful, at: NoItem}
}

// take takes the best of the entries from lo to hi until held reaches limit.
func (r *ranking) take(lo, hi int, held, limit float64) cut {
	c, room, dust := cut{full: lo, at: NoItem}, limit-held, float64(r.dust*limit)
	bound := 0.0
	if lo < hi {
		// A choice stops at the first item that meets a count to within half the
		// dust. Going on could take in an item of tiny bound and enormous weight.
		c.at = r.place(lo, hi, room-dust/2)
		c.full, bound = c.at, r.amounts.Of(r.entries[c.at].Index)
		switch room = -r.amounts.Plus(-room, r.entries[lo:c.at]); {
		case room <= dust && room <= bound-room:
		case bound-room <= dust:
			c.full++
		default:
			c.part = room
		}
	}
	if play := float64(r.m.countPlay() * limit); room < -play {
		c.miss = 1
	} else if room-bound > play {
		c.miss = -1
	}
	return c
}

// place returns the place of the entry, from lo to hi, in which room runs out, or
// else of the last. It moves the better ones before it.
func (r *ranking) place(lo, hi int, room float64) int {
	start, end, room := selection.Run(r.entries[lo:hi], r.amounts, room, &r.random)
	if end-start > 1 {
		return lo + start + r.placeAmongTied(r.entries[lo+start:lo+end], room)
	}
	return lo + start
}

func (r *ranking) placeAmongTied(tied []selection.Entry, room float64) int {
	if at, ok := r.placeAmongTwins(tied, room); ok {
		return at
	}
	key := tied[0].Key
	for i := range tied {
		tied[i].Key = r.tieBreak(tied[i].Index)
	}
	start, end, room := selection.Run(tied, r.amounts, room, &r.random)
	twins := tied[start:end]
	for i := range twins {
		twins[i].Key = -float64(twins[i].Index)
	}
	at, _, _ := selection.Run(twins, r.amounts, room, &r.random)
	for i := range tied {
		tied[i].Key = key
	}
	return start + at
}

// placeAmongTwins is an early exit for tied entries that are all twins, and already in order.
func (r *ranking) placeAmongTwins(tied []selection.Entry, room float64) (at int, ok bool) {
	first := r.tieBreak(tied[0].Index)
	for i, e := range tied[1:] {
		if e.Index < tied[i].Index || r.tieBreak(e.Index) != first {
			return 0, false
		}
	}
	return int(min(max(room, 0), float64(len(tied)-1))), len(r.amounts) == 0
}

func (r *ranking) tieBreak(j int) float64 {
	if math.IsInf(r.price, 1) {
		return r.m.Sign() * r.m.Values[j]
	}
	return -r.m.Weights[j]
}

// partitionGainful moves to the front the entries that rank before the slack item.
func (r *ranking) partitionGainful() int {
	gainful := kernel.Partition(r.entries, 0)
	for i := gainful; i < len(r.entries); i++ {
		if e := r.entries[i]; e.Key == 0 && r.tieBreak(e.Index) > 0 {
			r.entries[i], r.entries[gainful] = r.entries[gainful], e
			gainful++
		}
	}
	return gainful
}

// mark adds the full entries of a cut to set.
func (r *ranking) mark(c cut, set bitset.Set) {
	for _, e := range r.entries[:c.full] {
		set.Add(e.Index)
	}
}

// partOf returns the entry that a cut takes in part.
func (r *ranking) partOf(c cut) Part { return Part{r.entries[c.at].Index, c.part} }

// scoreAt returns the key at a cut: 0 if the count does not bind, and infinite if it cannot be met.
func (r *ranking) scoreAt(c cut) float64 {
	switch {
	case c.miss != 0:
		return math.Inf(c.miss)
	case c.at == NoItem:
		return 0
	}
	return r.entries[c.at].Key
}

// rankGroup makes the items of group g the entries, with their scores less bar.
func (r *ranking) rankGroup(g int, bar float64) {
	r.include(r.m.Span(g))
	r.score(bar)
}

// groupRankings keeps the memory of rankings from one run of groups to the next.
var groupRankings = sync.Pool{New: func() any { return new(ranking) }}

// newGroupRanking returns a ranking for groups of m, to be released. The dust of
// all groups together stays well within the tolerance of the total.
func newGroupRanking(m *Model, price float64) *ranking {
	r := groupRankings.Get().(*ranking)
	*r = ranking{m: m, price: price, entries: r.entries, amounts: m.Upper, dust: m.Tolerance / 4}
	return r
}

func (r *ranking) release() {
	*r = ranking{entries: r.entries}
	groupRankings.Put(r)
}
