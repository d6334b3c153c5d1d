package model

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// Split is a model's items sorted out by a region.
type split struct {
	above, Near bitset.Set
	Fixed       kernel.Totals // of the items above, and those that the model had fixed
}

// Split makes the one pass over all items.
func (r Region) Split(ctx context.Context, m Model) (*split, error) {
	band := r.Band(&m)
	s := &split{above: m.NewSet(), Near: m.NewSet()}
	totals := make([]kernel.Totals, parallel.ChunkCount(s.above))
	var invalid atomic.Bool
	parallel.Do(len(totals), func(c int) {
		if ctx.Err() != nil {
			return
		}
		blocks := make([]kernel.Totals, 0, parallel.ChunkItems/kernel.Block)
		for lo := c * parallel.ChunkItems; lo < min((c+1)*parallel.ChunkItems, len(m.Values)); lo += kernel.Block {
			t, _, valid := m.Classify(lo, &band, s.above[lo/64:], s.Near[lo/64:])
			if !valid {
				invalid.Store(true)
				return
			}
			blocks = append(blocks, t)
		}
		totals[c] = addTotals(blocks)
	})
	if invalid.Load() {
		return nil, ErrBadNumber
	}
	s.Fixed = addTotals(append(totals, m.Fixed))
	return s, ctx.Err()
}

func addTotals(all []Totals) Totals {
	var sum Tally
	for _, t := range all {
		sum.AddTotals(t)
	}
	return sum.Totals()
}

// Gather returns the model of the near items.
func (s *split) Gather(m *Model) Model {
	starts := parallel.ChunkStarts(s.Near)
	n := starts[len(starts)-1]
	band := *m
	band.Values, band.Weights, band.Fixed = make([]float64, n), make([]float64, n), s.Fixed
	band.Upper = make([]float64, min(n, len(m.Upper)))
	parallel.Do(len(starts)-1, func(c int) {
		// Finding the items before fetching any lets the cache misses overlap.
		var found [64 * 8]int
		i, first := starts[c], c*parallel.ChunkItems
		for words := range slices.Chunk(parallel.ChunkOf(s.Near, c), len(found)/64) {
			for _, j := range words.AppendTo(found[:0], first) {
				band.Values[i], band.Weights[i] = m.Values[j], m.Weights[j]
				if len(m.Upper) > 0 {
					band.Upper[i] = m.Upper[j]
				}
				i++
			}
			first += len(found)
		}
	})
	return band
}

// Scatter turns the optimum of the near items into that of the whole model.
func (s *split) Scatter(band Optimum) Optimum {
	whole := band
	whole.Full, whole.Parts = s.above, slices.Clone(band.Parts)
	i := 0
	for j := range s.Near.All() {
		s.above[j>>6] |= band.Full[i>>6] >> (i & 63) & 1 << (j & 63)
		for k := range band.Parts {
			if band.Parts[k].Item == i {
				whole.Parts[k].Item = j
			}
		}
		if band.Rise == i {
			whole.Rise = j
		}
		if band.Fall == i {
			whole.Fall = j
		}
		i++
	}
	return whole
}

// Classify runs the kernel on the block of items from lo on, and returns its size too.
func (m *Model) Classify(lo int, band *kernel.Band, above, near []uint64) (t kernel.Totals, size int, valid bool) {
	hi := min(lo+kernel.Block, len(m.Values))
	bounds := m.Upper[min(lo, len(m.Upper)):min(hi, len(m.Upper))]
	t, valid = kernel.Classify(m.Values[lo:hi], m.Weights[lo:hi], bounds, band, above, near)
	t.Value *= m.Sign()
	return t, hi - lo, valid
}

// ErrBadNumber stands for an InputError that has yet to be located.
var ErrBadNumber = errors.New("solver: invalid number")
