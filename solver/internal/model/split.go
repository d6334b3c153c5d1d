package model

import (
	"context"
	"errors"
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
// same at all prices in r. Without groups it checks their numbers on the way.
func (r *Region) Split(ctx context.Context, m *Model) (*Split, error) {
	words := bitset.Words(m.Slack() + 1)
	sets := make(bitset.Set, 2*words)
	s := &Split{Above: sets[:words], Near: sets[words:]}
	if len(m.Quotas) > 0 {
		s.settleGroups(ctx, *m, *r)
		s.Fixed = m.Totals(&Choice{Full: s.Above})
		return s, ctx.Err()
	}
	band := r.Band(m)
	var valid bool
	if s.Fixed, valid = m.classifyAll(ctx, &band, s); !valid {
		return nil, ErrBadNumber
	}
	return s, ctx.Err()
}

// classifyAll runs the kernel on all items. If s is nil, it only checks them.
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
	var unused [kernel.Block / 64]uint64
	above, near := unused[:], unused[:]
	for lo := c * parallel.ChunkItems; lo < min((c+1)*parallel.ChunkItems, len(m.Values)); lo += kernel.Block {
		if s != nil {
			above, near = s.Above[lo/64:], s.Near[lo/64:]
		}
		t, _, valid := m.Classify(lo, band, above, near)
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

// allNear is the band that has every item with a bound above 0.
var allNear = kernel.Band{Upper: [2]float64{1, 1}, Limit: MaxMagnitude}

// IsValid reports whether all the items' numbers are allowed.
func (m *Model) IsValid() bool {
	_, valid := m.classifyAll(context.Background(), &allNear, nil)
	return valid
}
