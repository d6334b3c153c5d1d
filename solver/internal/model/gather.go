package model

import (
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// Gather returns the model of the near items. If m is arranged, so is that, without the groups that have none.
func (s *Split) Gather(m *Model) Model {
	band := *m
	band.Fixed = s.Fixed
	if len(s.Near) <= parallel.ChunkWords {
		band.allocate(s.Near.Len(), len(m.Upper) > 0)
		band.copySet(0, m, s.Near, 0)
	} else {
		band = s.gatherChunks(band, *m)
	}
	if len(m.starts) > 0 {
		s.gatherGroups(&band, m)
	} else if len(m.Quotas) > 0 {
		s.gatherLabels(&band, m)
	}
	return band
}

// gatherChunks takes copies, so that a small model need not be on the heap.
func (s *Split) gatherChunks(band, m Model) Model {
	starts := parallel.ChunkStarts(s.Near)
	band.allocate(starts[len(starts)-1], len(m.Upper) > 0)
	parallel.Do(len(starts)-1, func(c int) { band.copySet(starts[c], &m, parallel.ChunkOf(s.Near, c), c*parallel.ChunkItems) })
	return band
}

// copySet copies to m, from place i on, the items of a set that starts at item first of another model.
func (m *Model) copySet(i int, from *Model, set bitset.Set, first int) {
	var found [64 * 8]int
	for words := range slices.Chunk(set, len(found)/64) {
		items := words.AppendTo(found[:0], first)
		copyItems(m, i, from, items)
		i, first = i+len(items), first+len(found)
	}
}

func (s *Split) gatherGroups(band, m *Model) {
	groups := min(len(band.Values), len(m.Quotas))
	band.Quotas, band.Held = make([]Range, 0, groups), make([]float64, 0, groups)
	starts := make([]int32, 0, groups+1)
	above := newReader(&Choice{Full: s.Above}, 0)
	i, g, end := int32(0), -1, 0
	for j := range s.Near.All() {
		if j >= end {
			for g++; int(m.starts[g+1]) <= j; {
				g++
			}
			var lo int
			lo, end = m.Span(g)
			band.Quotas, band.Held = append(band.Quotas, m.Quotas[g]), append(band.Held, m.HeldBy(g)+above.amountIn(m, lo, end))
			starts = append(starts, i)
		}
		i++
	}
	band.setStarts(append(starts, i))
}

// Scatter turns an answer about the near items into one about all.
func (s *Split) Scatter(o *Optimum) {
	full, i := slices.Clone(s.Above), 0
	for w, near := range s.Near {
		for ; near != 0; near &= near - 1 {
			full[w] |= near & -near & -(o.Full[i>>6] >> (i & 63) & 1)
			i++
		}
	}
	o.Full = full
	w, before := 0, 0 // the near items before word w
	o.rename(func(i int) int {
		if i < before {
			w, before = 0, 0
		}
		for ; before+bits.OnesCount64(s.Near[w]) <= i; w++ {
			before += bits.OnesCount64(s.Near[w])
		}
		near := s.Near[w]
		for range i - before {
			near &= near - 1
		}
		return w<<6 + bits.TrailingZeros64(near)
	})
}

// project returns what a choice of all items says about the near ones, which include its parts.
func (s *Split) project(c *Choice, band *Model) Choice {
	own, parts, i := Choice{Full: band.NewSet()}, c.Parts, 0
	for j := range s.Near.All() {
		own.Full[i>>6] |= c.Full[j>>6] >> (j & 63) & 1 << (i & 63)
		if len(parts) > 0 && parts[0].Item == j {
			own.Parts, parts = append(own.Parts, Part{i, parts[0].Amount}), parts[1:]
		}
		i++
	}
	return own
}
