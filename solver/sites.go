package solver

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// site is a distinct point among the items. Twins, which are equal in value and
// weight, never cross each other, so the geometry of the walk sees them as one.
//
// First is the earliest item there: twins fill in order of index, after the slack
// item. Guard is the serial of a window that the site bounds, if that is still open.
type site = kernel.Site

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
	sites, count := make([]site, n), uint32(0)
	var rings twins
	// A slot holds a place in sites, plus 1, and as much of a hash as fits above it.
	table := make([]uint32, 1<<bits.Len(uint(n+n/2)))
	mask, placeMask := uint64(len(table)-1), uint32(1)<<bits.Len(uint(n))-1
	add := func(j int, p exact.Point, hash uint64) {
		tag := uint32(hash>>32) &^ placeMask
		for at := hash & mask; ; at = (at + 1) & mask {
			slot := table[at]
			if slot == 0 {
				sites[count].Point, sites[count].First = p, int32(j)
				count++
				table[at] = tag | count
				return
			}
			if s := &sites[slot&placeMask-1]; slot&^placeMask == tag && s.Point == p {
				rings.join(s.First, int32(j), n)
				return
			}
		}
	}
	seedX, seedY := rand.Uint64(), rand.Uint64() // no input collides by design; the result does not depend on them
	hashOf := func(p exact.Point) uint64 {       // adding 0 turns −0 into 0
		return mix(mix(math.Float64bits(p.X+0)^seedX, math.Float64bits(p.Y+0)^seedY), 0x9e3779b97f4a7c15)
	}
	if m.hasRange() {
		add(m.slack(), exact.Point{}, hashOf(exact.Point{}))
	}
	for j := range m.values {
		if err := interrupt.Check(ctx, j); err != nil {
			return nil, twins{}, err
		}
		if p := m.point(j); m.bound(j) > 0 {
			add(j, p, hashOf(p))
		}
	}
	return sites[:count], rings, nil
}
