package solver

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
)

// chooser takes a ledger to the best choice at any price. Among many items it
// ranks only those near the threshold that a sample suggests, as in Floyd and
// Rivest's selection, and ranks them all only if that misses.
type chooser struct {
	ranking ranking
	guide   *ranking // of a sample; nil if the items are few
	margin  float64  // by how much the sample's count may be off
}

// guidedFrom is the fewest items for which a pass beats ranking them all. It exceeds maxSampleSize.
const guidedFrom = 20_000

func newChooser(m *model) chooser {
	c := chooser{ranking: ranking{model: *m}}
	if len(m.values) < guidedFrom {
		c.ranking.includeAll()
		return c
	}
	small := m.miniature()
	c.guide = &ranking{model: small}
	c.guide.includeAll()
	var amounts moments
	for _, e := range c.guide.entries {
		amounts.add(small.bound(e.Index))
	}
	if typical := amounts.typical(); typical > 0 {
		smallerSide := max(min(small.maxCount, amounts.sum-small.minCount, amounts.sum/2), 0)
		c.margin = typical * (6 + float64(4*math.Sqrt(smallerSide/typical)))
	}
	return c
}

// choose leaves the full items in l and in full, and reports whether the choice meets the count.
func (c *chooser) choose(ctx context.Context, price float64, l *ledger, full bitset.Set) (counted bool, _ error) {
	r := &c.ranking
	if c.guide != nil {
		upper, lower := c.guide.thresholdAt(price, -c.margin), c.guide.thresholdAt(price, c.margin)
		near := region{priceRange{price, price}, [2]float64{upper, upper}, [2]float64{lower, lower}}
		s, err := near.split(ctx, l.model)
		if err != nil {
			return false, err
		}
		r.include(s.near)
		r.fixed = s.fixed
		at := r.cutAt(price, 0)
		copy(full, s.above)
		r.mark(at, full)
		if (at.threshold != r.slack() || lower <= 0 && upper >= 0) && l.jump(full, at.threshold) {
			return true, nil
		}
		r.includeAll()
		r.fixed = l.fixed
	}
	at := r.cutAt(price, 0)
	clear(full)
	r.mark(at, full)
	return l.jump(full, at.threshold), ctx.Err()
}
