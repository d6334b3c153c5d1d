package model

import (
	"context"
	"errors"
	"slices"
	"sync"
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

	missed atomic.Bool
	kept   []excerpt // the near items of some chunks
	band   excerpt   // all of them, once they are gathered
}

// splits keeps the memory of splits, since new memory is seldom in the cache.
var splits = sync.Pool{New: func() any { return new(Split) }}

// newSplit returns a Split of m. Its sets hold anything but the slack item.
func newSplit(m *Model) *Split {
	s, words := splits.Get().(*Split), bitset.Words(m.Slack()+1)
	*s = Split{Above: resized(s.Above, words), Near: resized(s.Near, words), kept: s.kept[:0], band: s.band}
	s.Above[words-1], s.Near[words-1] = 0, 0
	return s
}

// Release lets another Split have the memory of s and of its band. It is optional.
func (s *Split) Release() {
	if cap(s.Near) <= 1<<18 && cap(s.band.items) <= 1<<20 { // small solves would keep a huge one alive for ever
		splits.Put(s)
	}
}

// resized returns n elements of any value, in the memory of s if that has room.
func resized[S ~[]E, E any](s S, n int) S { return slices.Grow(s[:0], n)[:n] }

// MissesQuota reports whether some group cannot meet its quota. The split then means nothing.
func (s *Split) MissesQuota() bool { return s.missed.Load() }

// Split finds, in one pass over an arranged model, the items whose amounts are the
// same at all prices in r. It checks their numbers on the way.
func (r *Region) Split(ctx context.Context, m *Model) (*Split, error) {
	s := newSplit(m)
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
		return m.classifyChunk(0, len(m.Values), m.Fixed, band, s)
	}
	shared, sharedBand := *m, *band // copies, so that a small model need not be on the heap
	totals := make([]Totals, parallel.ChunkCount(s.Near))
	s.kept = resized(s.kept, len(totals))
	valid = parallel.All(len(m.Values), func(lo, hi int) (valid bool) {
		if ctx.Err() != nil {
			return true
		}
		c := lo / parallel.ChunkItems
		if totals[c], valid = shared.classifyChunk(lo, hi, Totals{}, &sharedBand, s); valid {
			s.keepNear(&shared, c)
		}
		return valid
	})
	return addTotals(m.Fixed, totals), valid
}

func (m *Model) classifyChunk(lo, hi int, start Totals, band *kernel.Band, s *Split) (_ Totals, valid bool) {
	var sum roundedTally
	sum.add(start)
	for ; lo < hi; lo += kernel.Block {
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
func (m *Model) IsValid() bool {
	if len(m.Values) <= parallel.ChunkItems {
		return m.areValid(0, len(m.Values))
	}
	shared := *m // a copy, so that a small model need not be on the heap
	return parallel.All(len(m.Values), shared.areValid)
}

func (m *Model) areValid(lo, hi int) bool {
	return kernel.Within(m.Values[lo:hi], MaxMagnitude) && kernel.Within(m.Weights[lo:hi], MaxMagnitude) &&
		!slices.ContainsFunc(m.boundsOf(lo, hi), func(u float64) bool { return !(u >= 0 && u <= MaxMagnitude) })
}
