package model

import (
	"context"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Sift is Split for a model with groups that is not arranged, by lines for each group
// that are only a guess. It checks the numbers and the indices of groups on the way.
func Sift(ctx context.Context, m Model, prices PriceRange, lines []kernel.Lines) (*Split, error) {
	s, band := &Split{Above: m.NewSet(), Near: m.NewSet()}, (&Region{Prices: prices}).Band(&m)
	var invalid atomic.Bool
	parallel.Do(parallel.ChunkCount(s.Above), func(c int) {
		if ctx.Err() != nil {
			return
		}
		lo, hi := c*parallel.ChunkItems, min((c+1)*parallel.ChunkItems, len(m.Values))
		for ; lo < hi; lo += kernel.Block {
			end := min(lo+kernel.Block, hi)
			if !m.areValid(lo, end) || !kernel.Sift(m.Values[lo:end], m.Weights[lo:end], m.Group[lo:end], &band, lines, s.Above[lo/64:], s.Near[lo/64:]) {
				invalid.Store(true)
				return
			}
			for i, u := range m.boundsOf(lo, end) {
				if u == 0 {
					s.Above.Remove(lo + i)
					s.Near.Remove(lo + i)
				}
			}
		}
	})
	if invalid.Load() {
		return nil, ErrBadNumber
	}
	s.Fixed = m.Totals(&Choice{Full: s.Above})
	return s, ctx.Err()
}

// gatherLabels gives the band of a model that is not arranged all of its groups.
func (s *Split) gatherLabels(band, m *Model) {
	labels, group, upper := make([]int, len(band.Values)), m.Group, selection.Amounts(m.Upper)
	starts := parallel.ChunkStarts(s.Near)
	held := make([][]exact.Compensated, len(starts)-1)
	groups := len(m.Quotas)
	parallel.Do(len(held), func(c int) {
		own := parallel.ChunkOf(s.Near, c).AppendTo(labels[starts[c]:starts[c]:starts[c+1]], c*parallel.ChunkItems)
		for i, j := range own {
			own[i] = group[j]
		}
		amounts := make([]exact.Compensated, groups)
		for j := range parallel.ChunkOf(s.Above, c).All() {
			j += c * parallel.ChunkItems
			amounts[group[j]].Add(upper.Of(j))
		}
		held[c] = amounts
	})
	band.Group, band.Held = labels, make([]float64, groups)
	for g := range band.Held {
		var sum exact.Compensated
		sum.Add(m.HeldBy(g))
		for c := range held {
			sum.Add(held[c][g].Value())
		}
		band.Held[g] = sum.Value()
	}
}

// GroupThresholdAt returns the score at which group g would stop at the given prices,
// were its quota larger by extra. It is infinite if the quota then cannot be met.
func (m *Model) GroupThresholdAt(g int, price, countPrice, extra float64) float64 {
	r := newGroupRanking(m, price)
	defer r.release()
	r.rankGroup(g, 0)
	gainful := kernel.Partition(r.entries, countPrice)
	quota, held := m.Quotas[g], m.HeldBy(g)-extra
	switch amount := r.amounts.Plus(held, r.entries[:gainful]); {
	case amount > quota.Hi:
		return r.scoreAt(r.take(0, gainful, held, quota.Hi))
	case amount < quota.Lo:
		return r.scoreAt(r.take(gainful, len(r.entries), amount, quota.Lo))
	}
	return countPrice
}
