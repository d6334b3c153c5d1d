package model

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
)

// Chooser takes a ledger to the best choice at any price. Among many items it
// ranks only those near the threshold that a sample suggests, as in Floyd and
// Rivest's selection, and ranks them all only if that misses.
type Chooser struct {
	Ranking Ranking
	Guide   *Ranking // of a sample; nil if the items are few
	margin  float64  // by how much the sample's count may be off
}

// guidedFrom is the fewest items for which a pass beats ranking them all. It exceeds maxSampleSize.
const guidedFrom = 20_000

func NewChooser(m *Model) Chooser {
	c := Chooser{Ranking: Ranking{Model: *m}}
	if len(m.Values) < guidedFrom {
		c.Ranking.includeAll()
		return c
	}
	small := m.Miniature()
	c.Guide = &Ranking{Model: small}
	c.Guide.includeAll()
	var amounts Moments
	for _, e := range c.Guide.Entries {
		amounts.Add(small.UpperBound(e.Index))
	}
	if typical := amounts.Typical(); typical > 0 {
		smallerSide := max(min(small.MaxCount(), amounts.Sum-small.Total.Lo, amounts.Sum/2), 0)
		c.margin = typical * (6 + float64(4*math.Sqrt(smallerSide/typical)))
	}
	return c
}

// Choose leaves the full items in l and in full, and reports whether the choice meets the count.
func (c *Chooser) Choose(ctx context.Context, price float64, l *Ledger, full bitset.Set) (counted bool, _ error) {
	r := &c.Ranking
	if c.Guide != nil {
		upper, lower := c.Guide.ThresholdAt(price, -c.margin), c.Guide.ThresholdAt(price, c.margin)
		near := Region{PriceRange{price, price}, [2]float64{upper, upper}, [2]float64{lower, lower}}
		s, err := near.Split(ctx, l.Model)
		if err != nil {
			return false, err
		}
		r.include(s.Near)
		r.Fixed = s.Fixed
		at := r.CutAt(price, 0)
		copy(full, s.above)
		r.mark(at, full)
		if (at.Threshold != r.Slack() || lower <= 0 && upper >= 0) && l.Jump(full, at.Threshold) {
			return true, nil
		}
		r.includeAll()
		r.Fixed = l.Fixed
	}
	at := r.CutAt(price, 0)
	clear(full)
	r.mark(at, full)
	return l.Jump(full, at.Threshold), ctx.Err()
}
