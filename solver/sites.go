package solver

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// site is a distinct point among the items. Twins, which are equal in value and
// weight, never cross each other, so the geometry of the walk sees them as one.
type site struct {
	exact.Point
	first int32  // the earliest item here; twins fill in order of index, after the slack item
	guard uint32 // the serial of a window that this site bounds, if that is still open
}

// twins links the items of each site in a ring. It is empty if no site has two.
type twins struct{ next, previous []int32 }

func (t *twins) after(j int) int {
	if t.next == nil {
		return j
	}
	return int(t.next[j])
}

func (t *twins) before(j int) int {
	if t.previous == nil {
		return j
	}
	return int(t.previous[j])
}

// join adds item j, of n, to the end of the ring that starts at first.
func (t *twins) join(first, j int32, n int) {
	if t.next == nil {
		t.next, t.previous = make([]int32, n), make([]int32, n)
		for i := range int32(n) {
			t.next[i], t.previous[i] = i, i
		}
	}
	last := t.previous[first]
	t.next[last], t.previous[j], t.next[j], t.previous[first] = j, last, first, j
}

// findSites groups the items that can be taken by their point. A Go map takes
// several times as long and as much memory as this table of hashes.
func findSites(ctx context.Context, m *model) ([]site, twins, error) {
	n := m.slack() + 1
	sites := make([]site, 0, n)
	var rings twins
	table := make([]uint64, 1<<bits.Len(uint(n+n/2))) // half a hash, and a place in sites plus 1
	mask := uint64(len(table) - 1)
	seedX, seedY := rand.Uint64(), rand.Uint64() // no input collides by design; the result does not depend on them
	for j := -1; j < m.slack(); j++ {
		if j%chunkItems == 0 && ctx.Err() != nil {
			return nil, twins{}, ctx.Err()
		}
		it := m.item((j + n) % n)
		if it.bound == 0 || j < 0 && !m.hasRange() {
			continue
		}
		// Adding 0 turns −0 into 0.
		hash := mix(mix(math.Float64bits(it.X+0)^seedX, math.Float64bits(it.Y+0)^seedY), 0x9e3779b97f4a7c15)
		for at := hash & mask; ; at = (at + 1) & mask {
			slot := table[at]
			if slot == 0 {
				sites = append(sites, site{Point: it.Point, first: int32(it.index)})
				table[at] = hash>>32<<32 | uint64(len(sites))
				break
			}
			if slot>>32 == hash>>32 && sites[uint32(slot)-1].Point == it.Point {
				rings.join(sites[uint32(slot)-1].first, int32(it.index), n)
				break
			}
		}
	}
	return sites, rings, nil
}
