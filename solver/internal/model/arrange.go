package model

import (
	"math"
	"runtime"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// A model is arranged if its items are in the order of their groups and it knows
// where each group starts. It then needs no Group. One without groups always is.

// Span returns where the items of group g start and end in an arranged model.
// Without groups, all items form group 0.
func (m *Model) Span(g int) (lo, hi int) {
	if len(m.Quotas) == 0 {
		return 0, len(m.Values)
	}
	return int(m.starts[g]), int(m.starts[g+1])
}

// GroupAt returns the group of item j in an arranged model with groups.
func (m *Model) GroupAt(j int) int {
	next, _ := slices.BinarySearch(m.starts, int32(j+1))
	return next - 1
}

// runItems is the least size of a run of groups, which one core takes at a time.
const runItems = 1 << 14

// setStarts arranges m, given the start of each group and the end of the last.
func (m *Model) setStarts(starts []int32) {
	m.Group, m.starts, m.runStarts = nil, starts, make([]int, 1, len(m.Values)/runItems+2)
	for g, groups := 0, len(starts)-1; g < groups; {
		skipped, _ := slices.BinarySearch(starts[g:groups], int32(min(int(starts[g])+runItems, math.MaxInt32)))
		g += skipped
		m.runStarts = append(m.runStarts, g)
	}
}

// eachRun calls work for each run of groups, on all cores. Neighbours may share a
// word of a set, so they never run at the same time.
func (m *Model) eachRun(work func(run, firstGroup, endGroup int)) {
	runs := len(m.runStarts) - 1
	if runs == 1 {
		work(0, 0, len(m.Quotas))
		return
	}
	for parity := range 2 {
		parallel.Do((runs+1-parity)/2, func(i int) {
			run := 2*i + parity
			work(run, m.runStarts[run], m.runStarts[run+1])
		})
	}
}

// Order has, for each item of an arranged model, its index in the original. Nil means the same.
type Order []int32

// Arrange puts the items of m in the order of their groups, copying them if they
// are not. It fails if an index of a group is out of range.
func (m *Model) Arrange() (_ Order, ok bool) {
	if len(m.Quotas) == 0 {
		return nil, true
	}
	starts := make([]int32, len(m.Quotas)+1)
	var order Order
	if !m.findStarts(starts) {
		if order = m.sortByGroup(starts); order == nil {
			return nil, false
		}
	}
	m.setStarts(starts)
	return order, true
}

// findStarts fails unless the items are already in order.
func (m *Model) findStarts(starts []int32) bool {
	// Once the chunks' ends are in order, no two chunks write the same start.
	ends := []int{-1}
	for lo := 0; lo < len(m.Group); lo += parallel.ChunkItems {
		ends = append(ends, m.Group[min(lo+parallel.ChunkItems, len(m.Group))-1])
	}
	last := ends[len(ends)-1]
	if !slices.IsSorted(ends) || last >= len(m.Quotas) || len(m.Group) > 0 && m.Group[0] < 0 {
		return false
	}
	ordered := parallel.All(len(m.Group), func(lo, hi int) bool {
		return markStarts(starts, m.Group[lo:hi], lo, ends[lo/parallel.ChunkItems], m.Group[hi-1])
	})
	for g := last + 1; g < len(starts); g++ {
		starts[g] = int32(len(m.Group))
	}
	return ordered
}

// markStarts notes where the groups after g and up to last start among the items from lo on.
func markStarts(starts []int32, groups []int, lo, g, last int) (ordered bool) {
	for i, next := range groups {
		if next == g {
			continue
		}
		if next < g || next > last {
			return false
		}
		for ; g < next; g++ {
			starts[g+1] = int32(lo + i)
		}
	}
	return true
}

// sortByGroup is a counting sort. It is stable, so it may be cut into any number of shares.
func (m *Model) sortByGroup(starts []int32) Order {
	n, groups := len(m.Group), len(m.Quotas)
	shares := max(min(runtime.GOMAXPROCS(0), n/parallel.ChunkItems, n/groups), 1)
	next := make([][]int32, shares)
	parallel.Each(shares, func(s int) {
		sizes := make([]int32, groups, groups+16) // the spare room keeps the cores off each other's cache lines
		for _, g := range m.Group[s*n/shares : (s+1)*n/shares] {
			if g < 0 || g >= len(sizes) {
				return
			}
			sizes[g]++
		}
		next[s] = sizes
	})
	if slices.ContainsFunc(next, func(sizes []int32) bool { return sizes == nil }) {
		return nil
	}
	at := int32(0)
	for g := range groups {
		starts[g] = at
		for _, share := range next {
			share[g], at = at, at+share[g]
		}
	}
	starts[groups] = at
	order, from := make(Order, n), *m
	parallel.Each(shares, func(s int) {
		places, lo := next[s], s*n/shares
		for j, g := range from.Group[lo : (s+1)*n/shares] {
			order[places[g]] = int32(lo + j)
			places[g]++
		}
	})
	m.allocate(n, len(from.Upper) > 0)
	to := *m
	parallel.Each(shares, func(s int) { copyItems(&to, s*n/shares, &from, order[s*n/shares:(s+1)*n/shares]) })
	return order
}

// allocate gives m new room for n items.
func (m *Model) allocate(n int, bounded bool) {
	columns := 2
	if bounded {
		columns++
	}
	numbers := make([]float64, columns*n)
	m.Values, m.Weights, m.Upper = numbers[:n], numbers[n:2*n], numbers[2*n:]
}

// copyItems copies some items of another model to m, from place i on. Knowing
// them all beforehand lets the cache misses overlap.
func copyItems[Index int | int32](m *Model, i int, from *Model, items []Index) {
	values, weights := m.Values[i:][:len(items)], m.Weights[i:][:len(items)]
	fromValues, fromWeights := from.Values, from.Weights[:len(from.Values)]
	for k, j := range items {
		values[k], weights[k] = fromValues[j], fromWeights[j]
	}
	for k := 0; k < len(items) && len(m.Upper) > 0; k++ {
		m.Upper[i+k] = from.Upper[items[k]]
	}
}

// Restore turns an answer to the arranged model into one to the original.
func (order Order) Restore(o *Optimum) {
	if order == nil || o.Full == nil {
		return
	}
	restore(o, order, make(bitset.Set, len(o.Full)))
	slices.SortFunc(o.Parts, comparePart)
}

// Labelled returns an arranged model as one that is not, with each item's group in Group.
func (m *Model) Labelled() *Model {
	labelled := *m
	labelled.starts, labelled.Group = nil, make([]int, 0, min(len(m.Quotas), 1)*len(m.Values))
	for g := range m.Quotas {
		for lo, hi := m.Span(g); lo < hi; lo++ {
			labelled.Group = append(labelled.Group, g)
		}
	}
	return &labelled
}
