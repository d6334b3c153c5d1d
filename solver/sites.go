package solver

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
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

// pointKey is equal for equal points: adding 0 turns −0 into 0.
func pointKey(p exact.Point) [2]uint64 {
	return [2]uint64{math.Float64bits(p.X + 0), math.Float64bits(p.Y + 0)}
}

// findSites groups the items that can be taken by their point.
func findSites(ctx context.Context, m *model) ([]site, twins, error) {
	suspects := suspectTwins(m)
	order := make([]int32, 0, suspects.Len()+1)
	if m.hasRange() {
		order = append(order, int32(m.slack()))
	}
	for j := range suspects.All() {
		if m.bound(j) > 0 {
			order = append(order, int32(j))
		}
	}
	var shared []site
	t := twins{items: make([]int32, len(order))}
	runs, runOf := map[[2]uint64]int32{}, make([]int32, len(order))
	for i, j := range order {
		if err := interrupt.Check(ctx, i); err != nil {
			return nil, twins{}, err
		}
		p := m.item(int(j)).Point
		run, seen := runs[pointKey(p)]
		if !seen {
			run = int32(len(shared))
			runs[pointKey(p)], shared, t.starts = run, append(shared, site{Point: p, ID: ^run}), append(t.starts, 0)
		}
		runOf[i] = run
		t.starts[run]++
	}
	// Sizes become ends, and filling each run from its end turns those into starts.
	for run := 1; run < len(t.starts); run++ {
		t.starts[run] += t.starts[run-1]
	}
	for i, run := range slices.Backward(runOf) {
		t.starts[run]--
		t.items[t.starts[run]] = order[i]
	}
	t.starts = append(t.starts, int32(len(order)))

	sites := make([]site, len(shared)+len(m.values)-suspects.Len())
	n := copy(sites, shared)
	for j := range m.values {
		if !suspects.Has(j) && m.bound(j) > 0 {
			sites[n].Point, sites[n].ID = m.point(j), int32(j)
			n++
		}
	}
	return sites[:n], t, ctx.Err()
}

// suspectTwins returns the items whose point has the same short hash as another's,
// or as the origin: all twins, and about a tenth of the rest. A bit a hash fits in
// the cache, where a map of all points would not.
func suspectTwins(m *model) bitset.Set {
	hashes := 8 << bits.Len(uint(len(m.values)))
	hashOf := func(p exact.Point) int {
		key := pointKey(p)
		return int(mix(mix(key[0]^0xd1b54a32d192ed03, key[1]^0x8bb84b93962eacc9), 0x9e3779b97f4a7c15) & uint64(hashes-1))
	}
	seen, again, suspects := bitset.New(hashes), bitset.New(hashes), m.newSet()
	seen.Add(hashOf(exact.Point{}))
	for j := range m.values {
		if h := hashOf(m.point(j)); seen.Has(h) {
			again.Add(h)
		} else {
			seen.Add(h)
		}
	}
	for j := range m.values {
		if again.Has(hashOf(m.point(j))) {
			suspects.Add(j)
		}
	}
	return suspects
}
