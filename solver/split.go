package solver

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// split is a model's items sorted out by a region.
type split struct {
	above, near bitset.Set
	fixed       kernel.Totals // of the items above, and those that the model had fixed
}

// split makes the one pass over all items.
func (r region) split(ctx context.Context, m model) (*split, error) {
	band := r.band(&m)
	s := &split{above: m.newSet(), near: m.newSet()}
	totals := make([]kernel.Totals, chunkCount(s.above))
	var invalid atomic.Bool
	inParallel(len(totals), func(c int) {
		if ctx.Err() != nil {
			return
		}
		blocks := make([]kernel.Totals, 0, chunkItems/kernel.Block)
		for lo := c * chunkItems; lo < min((c+1)*chunkItems, len(m.values)); lo += kernel.Block {
			t, _, valid := m.classify(lo, &band, s.above[lo/64:], s.near[lo/64:])
			if !valid {
				invalid.Store(true)
				return
			}
			blocks = append(blocks, t)
		}
		totals[c] = addTotals(blocks)
	})
	if invalid.Load() {
		return nil, errBadNumber
	}
	s.fixed = addTotals(append(totals, m.fixed))
	return s, ctx.Err()
}

func addTotals(all []kernel.Totals) kernel.Totals {
	var value, weight, grossWeight, amount exact.Sum
	for _, t := range all {
		value.Add(t.Value)
		weight.Add(t.Weight)
		grossWeight.Add(t.GrossWeight)
		amount.Add(t.Amount)
	}
	return kernel.Totals{Value: value.Value(), Weight: weight.Value(), GrossWeight: grossWeight.Value(), Amount: amount.Value()}
}

// gather returns the model of the near items.
func (s *split) gather(m *model) model {
	starts := chunkStarts(s.near)
	n := starts[len(starts)-1]
	band := *m
	band.values, band.weights, band.fixed = make([]float64, n), make([]float64, n), s.fixed
	band.bounds = make([]float64, min(n, len(m.bounds)))
	inParallel(len(starts)-1, func(c int) {
		// Finding the items before fetching any lets the cache misses overlap.
		var found [64 * 8]int
		i, first := starts[c], c*chunkItems
		for words := range slices.Chunk(chunkOf(s.near, c), len(found)/64) {
			for _, j := range words.AppendTo(found[:0], first) {
				band.values[i], band.weights[i] = m.values[j], m.weights[j]
				if len(m.bounds) > 0 {
					band.bounds[i] = m.bounds[j]
				}
				i++
			}
			first += len(found)
		}
	})
	return band
}

// scatter turns the optimum of the near items into that of the whole model.
func (s *split) scatter(band optimum) optimum {
	whole := band
	whole.full = s.above
	i := 0
	for j := range s.near.All() {
		s.above[j>>6] |= band.full[i>>6] >> (i & 63) & 1 << (j & 63)
		for k := range band.parts {
			if band.parts[k].Item == i {
				whole.parts[k].Item = j
			}
		}
		i++
	}
	return whole
}

// classify runs the kernel on the block of items from lo on, and returns its size too.
func (m *model) classify(lo int, band *kernel.Band, above, near []uint64) (t kernel.Totals, size int, valid bool) {
	hi := min(lo+kernel.Block, len(m.values))
	bounds := m.bounds[min(lo, len(m.bounds)):min(hi, len(m.bounds))]
	t, valid = kernel.Classify(m.values[lo:hi], m.weights[lo:hi], bounds, band, above, near)
	t.Value *= m.sign
	return t, hi - lo, valid
}
