package model

import (
	"context"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Sift is Split for a model with groups that is not arranged, by lines for each group
// that are only a guess. It checks the numbers and the indices of groups on the way.
func Sift(ctx context.Context, m Model, prices PriceRange, lines []kernel.Lines) (*Split, error) {
	s, band := newSplit(&m), (&Region{Prices: prices}).Band(&m)
	valid := parallel.All(len(m.Values), func(lo, hi int) bool {
		if ctx.Err() != nil {
			return true
		}
		for ; lo < hi; lo += kernel.Block {
			end := min(lo+kernel.Block, hi)
			if !m.areValid(lo, end) || !kernel.Sift(m.Values[lo:end], m.Weights[lo:end], m.Group[lo:end], &band, lines, s.Above[lo/64:], s.Near[lo/64:]) {
				return false
			}
			for i, u := range m.boundsOf(lo, end) {
				if u == 0 {
					s.Above.Remove(lo + i)
					s.Near.Remove(lo + i)
				}
			}
		}
		return true
	})
	if !valid {
		return nil, ErrBadNumber
	} else if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.Fixed = m.Totals(&Choice{Full: s.Above})
	return s, nil
}

// gatherLabels gives the band of a model that is not arranged all of its groups.
func (s *Split) gatherLabels(band, m *Model) {
	group, upper, groups := m.Group, selection.Amounts(m.Upper), len(m.Quotas)
	band.Group, band.Held = make([]int, len(s.band.items)), make([]float64, groups)
	for i, j := range s.band.items {
		band.Group[i] = group[j]
	}
	held := make([][]exact.Compensated, parallel.ChunkCount(s.Above))
	parallel.Do(len(held), func(c int) {
		amounts := make([]exact.Compensated, groups)
		for j := range parallel.ChunkOf(s.Above, c).All() {
			j += c * parallel.ChunkItems
			amounts[group[j]].Add(upper.Of(j))
		}
		held[c] = amounts
	})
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
