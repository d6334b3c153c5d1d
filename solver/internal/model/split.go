package model

import (
	"context"
	"errors"
	"math"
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
	bounds := m.Upper[min(lo, len(m.Upper)):min(hi, len(m.Upper))]
	return kernel.Classify(m.Values[lo:hi], m.Weights[lo:hi], bounds, band, above, near)
}

// IsValid reports whether all the items' numbers are allowed.
func (m *Model) IsValid() bool {
	never := [2]float64{math.Inf(1), math.Inf(1)}
	_, valid := m.classifyAll(context.Background(), &kernel.Band{Upper: never, Lower: never, Limit: MaxMagnitude}, nil)
	return valid
}

// settleGroups splits each group by its own choice in the middle of the region.
//
// An item of that choice is full throughout if it beats every item with room, and
// either beats the total's price or is needed for the group's least count. Scores
// are linear in the price, so it is enough to look at the region's two ends.
// Likewise for an empty item.
func (s *Split) settleGroups(ctx context.Context, m Model, region Region) {
	shared := region.Band(&m)
	lens := kernel.Lens{ValueScale: shared.ValueScale, WeightScale: shared.WeightScale}
	price, countPrice := region.middle()
	m.eachRun(func(_, first, end int) {
		if ctx.Err() != nil {
			return
		}
		r := newGroupRanking(&m, price)
		defer r.release()
		var w window
		var part [1]Part
		for g := first; g < end; g++ {
			r.rankGroup(g, countPrice)
			own, choice := r.fill(m.HeldBy(g), m.Quotas[g]), reader{Choice: Choice{Full: s.Above}}
			if r.mark(own, s.Above); own.part > 0 {
				part[0] = r.partOf(own)
				choice.Parts = part[:]
			}
			lo, hi := m.Span(g)
			m.window(&w, lo, hi, &lens, &choice, nil)
			amount := m.HeldBy(g) + choice.takeAmount()
			fall, rise := m.moves(m.Quotas[g], amount, amount)
			switch {
			case own.miss != 0:
				s.missed.Store(true)
			case own.part > 0 || !w.holds(&shared, 0, fall, rise) || !w.holds(&shared, 1, fall, rise):
				s.sortOut(&m, lo, hi, w.band(shared, fall, rise))
			}
		}
	})
}

// holds reports whether a group's choice is still the best at end i of a band.
func (w *window) holds(band *kernel.Band, i int, fall, rise bool) bool {
	return w.Floor[i] <= w.Ceiling[i] && (!fall || w.Ceiling[i] > band.Upper[i]) && (!rise || w.Floor[i] < band.Lower[i])
}

// band returns the band of a group, given that of the total.
func (w *window) band(shared kernel.Band, fall, rise bool) kernel.Band {
	own := shared
	own.Upper, own.Lower = w.Floor, w.Ceiling
	for i := range 2 {
		if fall {
			own.Upper[i] = max(own.Upper[i], shared.Upper[i])
		}
		if rise {
			own.Lower[i] = min(own.Lower[i], shared.Lower[i])
		}
	}
	return own
}

// sortOut classifies the items from lo to hi.
func (s *Split) sortOut(m *Model, lo, hi int, band kernel.Band) {
	for ; lo < hi; lo += 64 {
		n := min(hi-lo, 64)
		var above, near [1]uint64
		m.classify(lo, lo+n, &band, above[:], near[:])
		s.Above.Toggle(lo, n, s.Above.Bits(lo, n)^above[0])
		s.Near.Toggle(lo, n, near[0])
	}
}
