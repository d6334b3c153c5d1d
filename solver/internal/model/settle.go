package model

import (
	"context"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// contests has room for the contests of some groups at a time.
type contests [32]kernel.Contest

// hold returns the contests in band of the groups from first on, as far as they are
// small and can plainly meet their quotas. That may be none.
func (room *contests) hold(m *Model, first, end int, band *kernel.Band) []kernel.Contest {
	if band.ValueScale == [2]float64{} || band.WeightScale == [2]float64{} {
		return nil // at either end of the curve alone, ties must go by the other number and not by the index
	}
	held := room[:min(end-first, len(room))]
	starts, quotas := m.starts[first:][:len(held)+1], m.Quotas[first:][:len(held)]
	for i := range held {
		lo, size, quota := int(starts[i]), int(starts[i+1]-starts[i]), quotas[i]
		if len(m.Held) > 0 {
			quota = Range{quota.Lo - m.Held[first+i], quota.Hi - m.Held[first+i]}
		}
		if size == 0 || size > kernel.MaxContest || quota.Hi < 0 || quota.Lo > 0 && quota.Lo > m.amountOf(lo, bitset.Mask(size)) {
			held = held[:i]
			break
		}
		c := &held[i]
		c.Start, c.Size, c.Lo, c.Hi = lo, size, quota.Lo, quota.Hi
	}
	kernel.Contests(m.Values, m.Weights, m.Upper, held, band)
	return held
}

// settleGroups splits the groups of an arranged model, and returns the fixed totals.
// It checks and sums each run while that is in the cache.
func (s *Split) settleGroups(ctx context.Context, m Model, region Region) (_ Totals, valid bool) {
	clear(s.Above)
	clear(s.Near)
	shared := region.Band(&m)
	price, countPrice := region.middle()
	totals := make([]Totals, len(m.runStarts)-1)
	var invalid atomic.Bool
	m.eachRun(func(run, first, end int) {
		lo, hi := int(m.starts[first]), int(m.starts[end])
		if ctx.Err() != nil {
			return
		} else if !m.areValid(lo, hi) {
			invalid.Store(true)
			return
		}
		r := newGroupRanking(&m, price)
		defer r.release()
		var room contests
		for g := first; g < end; {
			held := room.hold(&m, g, end, &shared)
			for i := range held {
				c := &held[i]
				s.Above.Toggle(c.Start, c.Size, c.Above)
				s.Near.Toggle(c.Start, c.Size, c.Near)
			}
			if len(held) == 0 {
				s.settle(g, r, countPrice, &shared)
			}
			g += max(len(held), 1)
		}
		totals[run] = m.addFull(roundedTally{}, s.Above, lo, hi)
	})
	return addTotals(m.Fixed, totals), !invalid.Load()
}

// settle splits a group by its own choice in the middle of the region.
//
// An item of that choice is full throughout if it beats every item with room, and
// either beats the total's price or is needed for the group's least count. Scores
// are linear in the price, so it is enough to look at the region's two ends.
// Likewise for an empty item.
func (s *Split) settle(g int, r *ranking, countPrice float64, shared *kernel.Band) {
	m := r.m
	r.rankGroup(g, countPrice)
	own, choice := r.fill(m.HeldBy(g), m.Quotas[g]), Choice{Full: s.Above}
	if own.miss != 0 {
		s.missed.Store(true)
		return
	}
	if r.mark(own, s.Above); own.part > 0 {
		choice.Parts = []Part{r.partOf(own)}
	}
	lo, hi := m.Span(g)
	ws := windows{lens: kernel.Lens{ValueScale: shared.ValueScale, WeightScale: shared.WeightScale}, a: reader{choice}}
	ws.find(m, g, g+1)
	w, amount := ws.at(0), m.HeldBy(g)+ws.amounts[0][0]
	if fall, rise := m.moves(m.Quotas[g], amount, amount); own.part > 0 || !w.holds(shared, 0, fall, rise) || !w.holds(shared, 1, fall, rise) {
		s.sortOut(m, lo, hi, w.band(*shared, fall, rise))
	}
}

// holds reports whether a group's choice is still the best at end i of a band.
func (w *window) holds(band *kernel.Band, i int, fall, rise bool) bool {
	return w.Floor[i] <= w.Ceiling[i] && (!fall || w.Ceiling[i] > band.Upper[i]) && (!rise || w.Floor[i] < band.Lower[i])
}

// band returns the band of a group, given that of the total.
func (w *window) band(shared kernel.Band, fall, rise bool) kernel.Band {
	own := shared
	own.Upper, own.Lower = w.Floor, w.Ceiling
	for i := range 2 {
		if fall {
			own.Upper[i] = max(own.Upper[i], shared.Upper[i])
		}
		if rise {
			own.Lower[i] = min(own.Lower[i], shared.Lower[i])
		}
	}
	return own
}

// sortOut classifies the items from lo to hi.
func (s *Split) sortOut(m *Model, lo, hi int, band kernel.Band) {
	for ; lo < hi; lo += 64 {
		n := min(hi-lo, 64)
		var above, near [1]uint64
		m.classify(lo, lo+n, &band, above[:], near[:])
		s.Above.Toggle(lo, n, s.Above.Bits(lo, n)^above[0])
		s.Near.Toggle(lo, n, near[0])
	}
}
