package model

import (
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// excerpt is a copy of some items of a model.
type excerpt struct {
	Model
	items []int // their indices there, ascending
}

func (e *excerpt) resize(m *Model, size int) {
	e.items, e.Values, e.Weights = resized(e.items, size), resized(e.Values, size), resized(e.Weights, size)
	e.Upper = resized(e.Upper, min(size, len(m.Upper)))
}

// fill copies to the places from lo to hi the items of m in a set, which starts at item first.
func (e *excerpt) fill(lo, hi int, m *Model, set bitset.Set, first int) {
	copyItems(&e.Model, lo, m, set.AppendTo(e.items[lo:lo:hi], first))
}

// keepNear copies the near items of chunk c while they are in the cache, if they
// are so few that each would be a miss later.
func (s *Split) keepNear(m *Model, c int) {
	near, kept := parallel.ChunkOf(s.Near, c), &s.kept[c]
	if size := near.Len(); size > parallel.ChunkItems/8 {
		kept.resize(m, 0)
	} else {
		kept.resize(m, size)
		kept.fill(0, size, m, near, c*parallel.ChunkItems)
	}
}

// Gather returns the model of the near items. If m is arranged, so is that, without the groups that have none.
func (s *Split) Gather(m *Model) Model {
	if len(s.Near) <= parallel.ChunkWords {
		s.band.resize(m, s.Near.Len())
		s.band.fill(0, len(s.band.items), m, s.Near, 0)
	} else {
		s.gatherChunks(*m)
	}
	band := *m
	band.Values, band.Weights, band.Upper = s.band.Values, s.band.Weights, s.band.Upper
	band.Fixed, band.gathered = s.Fixed, true
	if len(m.starts) > 0 {
		s.gatherGroups(&band, m)
	} else if len(m.Quotas) > 0 {
		s.gatherLabels(&band, m)
	}
	return band
}

// gatherChunks takes a copy, so that a small model need not be on the heap.
func (s *Split) gatherChunks(m Model) {
	starts, all := parallel.ChunkStarts(s.Near), &s.band
	all.resize(&m, starts[len(starts)-1])
	parallel.Do(len(starts)-1, func(c int) {
		lo, hi := starts[c], starts[c+1]
		if len(s.kept) == 0 || len(s.kept[c].items) != hi-lo {
			all.fill(lo, hi, &m, parallel.ChunkOf(s.Near, c), c*parallel.ChunkItems)
			return
		}
		kept := &s.kept[c]
		copy(all.items[lo:], kept.items)
		copy(all.Values[lo:], kept.Values)
		copy(all.Weights[lo:], kept.Weights)
		copy(all.Upper[min(lo, len(all.Upper)):], kept.Upper)
	})
}

func (s *Split) gatherGroups(band, m *Model) {
	groups := min(len(band.Values), len(m.Quotas))
	band.Quotas, band.Held = make([]Range, 0, groups), make([]float64, 0, groups)
	starts := make([]int32, 0, groups+1)
	above := newReader(&Choice{Full: s.Above}, 0)
	g, end := -1, 0
	for i, j := range s.band.items {
		if j >= end {
			for g++; int(m.starts[g+1]) <= j; {
				g++
			}
			var lo int
			lo, end = m.Span(g)
			band.Quotas, band.Held = append(band.Quotas, m.Quotas[g]), append(band.Held, m.HeldBy(g)+above.amountIn(m, lo, end))
			starts = append(starts, int32(i))
		}
	}
	band.setStarts(append(starts, int32(len(s.band.items))))
}

// Scatter turns an answer about the gathered items into one about all.
func (s *Split) Scatter(o *Optimum) { restore(o, s.band.items, slices.Clone(s.Above)) }

// project returns what a choice of all items says about the near ones, which include its parts.
func (s *Split) project(c *Choice, band *Model) Choice {
	own, parts := Choice{Full: band.NewSet()}, c.Parts
	for i, j := range s.band.items {
		own.Full[i>>6] |= c.Full[j>>6] >> (j & 63) & 1 << (i & 63)
		if len(parts) > 0 && parts[0].Item == j {
			own.Parts, parts = append(own.Parts, Part{i, parts[0].Amount}), parts[1:]
		}
	}
	return own
}
