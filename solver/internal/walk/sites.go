package walk

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// site is a distinct point among the items. Twins, which are equal in value and
// weight, never cross each other, so the geometry of the walk sees them as one.
//
// ID is the index of its only item, or the complement of the number of its run in
// twins. Guard is the serial of a window that the site bounds, if that is still open.
type site = kernel.Site

// twins lists the items of sites that may have several, run after run. Within a run
// they are in the order in which they fill: the slack item, then by index.
type twins struct {
	items  []int32
	starts []int32 // of each run, and the end of the last
}

// size returns the number of items at s.
func (t *twins) size(s *site) int {
	if s.ID >= 0 {
		return 1
	}
	return int(t.starts[^s.ID+1] - t.starts[^s.ID])
}

// item returns the index of the ith item at s.
func (t *twins) item(s *site, i int) int {
	if s.ID >= 0 {
		return int(s.ID)
	}
	return int(t.items[int(t.starts[^s.ID])+i])
}

// hashPoint is equal for equal points: adding 0 turns −0 into 0.
func hashPoint(p exact.Point, seed uint64) uint64 {
	return selection.Mix(selection.Mix(math.Float64bits(p.X+0)^seed, math.Float64bits(p.Y+0)^bits.RotateLeft64(seed, 23)), 0x9e3779b97f4a7c15)
}

// findSites groups the items that can be taken by their point.
func findSites(ctx context.Context, m *model.Model) ([]site, twins, error) {
	suspects := suspectTwins(m)
	order := make([]int32, 0, suspects.Len()+1)
	if m.HasRange() {
		order = append(order, int32(m.Slack()))
	}
	for j := range suspects.All() {
		if m.UpperBound(j) > 0 {
			order = append(order, int32(j))
		}
	}
	t, err := groupTwins(ctx, m, order)
	if err != nil {
		return nil, t, err
	}
	n := len(t.starts) - 1
	sites := make([]site, n+len(m.Values)-suspects.Len())
	for run, start := range t.starts[:n] {
		sites[run].Point, sites[run].ID = m.Item(int(t.items[start])).Point, ^int32(run)
	}
	for j := range m.Values {
		if !suspects.Has(j) && m.UpperBound(j) > 0 {
			sites[n].Point, sites[n].ID = m.Point(j), int32(j)
			n++
		}
	}
	return sites[:n], t, ctx.Err()
}

// groupTwins sorts items into runs of equal points, keeping their order. A Go map
// in place of its table takes three times the memory, and shows in the benchmark.
func groupTwins(ctx context.Context, m *model.Model, items []int32) (twins, error) {
	seed := rand.Uint64()                // no input collides by design; the result does not depend on it
	table := make([]int32, 2*len(items)) // a run's number plus 1
	runOf, firsts := make([]int32, len(items)), make([]int32, 0, len(items))
	for i, j := range items {
		if err := interrupt.Check(ctx, i); err != nil {
			return twins{}, err
		}
		p := m.Item(int(j)).Point
		at, _ := bits.Mul64(hashPoint(p, seed), uint64(len(table)))
		for table[at] != 0 && m.Item(int(firsts[table[at]-1])).Point != p {
			at = (at + 1) % uint64(len(table))
		}
		if table[at] == 0 {
			firsts = append(firsts, j)
			table[at] = int32(len(firsts))
		}
		runOf[i] = table[at] - 1
	}
	// Sizes become ends, and filling each run from its end turns those into starts.
	t := twins{items: make([]int32, len(items)), starts: make([]int32, len(firsts)+1)}
	for _, run := range runOf {
		t.starts[run]++
	}
	for run := range firsts {
		t.starts[run+1] += t.starts[run]
	}
	for i, run := range slices.Backward(runOf) {
		t.starts[run]--
		t.items[t.starts[run]] = items[i]
	}
	return t, nil
}

// suspectTwins returns the items whose point has the same short hash as another's,
// or as the origin: all twins, and about a tenth of the rest. A bit a hash fits in
// the cache, where a table of all points would not.
func suspectTwins(m *model.Model) bitset.Set {
	hashes := 8 << bits.Len(uint(len(m.Values)))
	hashOf := func(p exact.Point) int { return int(hashPoint(p, 0xd1b54a32d192ed03) & uint64(hashes-1)) }
	seen, again, suspects := bitset.New(hashes), bitset.New(hashes), m.NewSet()
	seen.Add(hashOf(exact.Point{}))
	for j := range m.Values {
		if h := hashOf(m.Point(j)); seen.Has(h) {
			again.Add(h)
		} else {
			seen.Add(h)
		}
	}
	for j := range m.Values {
		if again.Has(hashOf(m.Point(j))) {
			suspects.Add(j)
		}
	}
	return suspects
}
