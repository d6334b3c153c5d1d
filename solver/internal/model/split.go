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

// ErrBadNumber stands for an invalid number, or index of a group, that has yet to be located.
var ErrBadNumber = errors.New("solver: invalid number")

// Split sorts out the items of a model. Those in neither set are empty.
type Split struct {
	Above, Near bitset.Set // full, and undecided
	Fixed       Totals     // of the items above, and what the model had fixed
	missed      atomic.Bool
}

// MissesQuota reports whether some group cannot meet its quota. The split then means nothing.
func (s *Split) MissesQuota() bool { return s.missed.Load() }

// Split finds, in one pass over an arranged model, the items whose amounts are the
// same at all prices in r. It checks their numbers on the way.
func (r *Region) Split(ctx context.Context, m *Model) (*Split, error) {
	words := bitset.Words(m.Slack() + 1)
	sets := make(bitset.Set, 2*words)
	s := &Split{Above: sets[:words], Near: sets[words:]}
	var valid bool
	if len(m.Quotas) > 0 {
		s.Fixed, valid = s.settleGroups(ctx, *m, *r)
	} else {
		band := r.Band(m)
		s.Fixed, valid = m.classifyAll(ctx, &band, s)
	}
	if !valid {
		return nil, ErrBadNumber
	}
	return s, ctx.Err()
}

// classifyAll runs the kernel on all items.
func (m *Model) classifyAll(ctx context.Context, band *kernel.Band, s *Split) (_ Totals, valid bool) {
	if len(m.Values) <= parallel.ChunkItems {
		return m.classifyChunk(0, m.Fixed, band, s)
	}
	shared, sharedBand := *m, *band // copies, so that a small model need not be on the heap
	totals := make([]Totals, (len(m.Values)-1)/parallel.ChunkItems+1)
	var invalid atomic.Bool
	parallel.Do(len(totals), func(c int) {
		ok := true
		if ctx.Err() == nil {
			totals[c], ok = shared.classifyChunk(c, Totals{}, &sharedBand, s)
		}
		if !ok {
			invalid.Store(true)
		}
	})
	return addTotals(m.Fixed, totals), !invalid.Load()
}

func (m *Model) classifyChunk(c int, start Totals, band *kernel.Band, s *Split) (_ Totals, valid bool) {
	var sum roundedTally
	sum.add(start)
	for lo := c * parallel.ChunkItems; lo < min((c+1)*parallel.ChunkItems, len(m.Values)); lo += kernel.Block {
		t, _, valid := m.Classify(lo, band, s.Above[lo/64:], s.Near[lo/64:])
		if !valid {
			return t, false
		}
		sum.add(t)
	}
	return sum.totals(), true
}

// Classify runs the kernel on the block of items from lo on, and returns its size too.
func (m *Model) Classify(lo int, band *kernel.Band, above, near []uint64) (t Totals, size int, valid bool) {
	hi := min(lo+kernel.Block, len(m.Values))
	t, valid = m.classify(lo, hi, band, above, near)
	t.Value *= m.Sign()
	return t, hi - lo, valid
}

func (m *Model) classify(lo, hi int, band *kernel.Band, above, near []uint64) (Totals, bool) {
	return kernel.Classify(m.Values[lo:hi], m.Weights[lo:hi], m.boundsOf(lo, hi), band, above, near)
}

func (m *Model) boundsOf(lo, hi int) []float64 {
	return m.Upper[min(lo, len(m.Upper)):min(hi, len(m.Upper))]
}

// IsValid reports whether all the items' numbers are allowed.
func (m *Model) IsValid() bool { return m.areValid(0, len(m.Values)) }

func (m *Model) areValid(lo, hi int) bool {
	return kernel.Within(m.Values[lo:hi], MaxMagnitude) && kernel.Within(m.Weights[lo:hi], MaxMagnitude) &&
		!slices.ContainsFunc(m.boundsOf(lo, hi), func(u float64) bool { return !(u >= 0 && u <= MaxMagnitude) })
}
