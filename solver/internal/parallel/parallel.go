// Package parallel shares passes over many items among the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
)

// Passes over many items are cut into chunks of a fixed size, so that results
// do not depend on how many cores share them.
const (
	ChunkWords = 1 << 10
	ChunkItems = 64 * ChunkWords
)

// ChunkCount returns the number of chunks in set.
func ChunkCount(set bitset.Set) int { return (len(set) + ChunkWords - 1) / ChunkWords }

// ChunkOf returns chunk c of set.
func ChunkOf(set bitset.Set, c int) bitset.Set {
	return set[c*ChunkWords : min((c+1)*ChunkWords, len(set))]
}

// ChunkStarts returns how many items of set lie before each chunk, and then how many in all.
func ChunkStarts(set bitset.Set) []int {
	starts := make([]int, ChunkCount(set)+1)
	for c := range ChunkCount(set) {
		starts[c+1] = starts[c] + ChunkOf(set, c).Len()
	}
	return starts
}

// Do calls work for every chunk below chunks and waits for all.
func Do(chunks int, work func(chunk int)) { run(chunks, chunks/2, work) }

// All reports whether holds is true of every chunk of n items. It may stop at one of which it is not.
func All(n int, holds func(lo, hi int) bool) bool {
	var failed atomic.Bool
	Do((n+ChunkItems-1)/ChunkItems, func(c int) {
		if !failed.Load() && !holds(c*ChunkItems, min((c+1)*ChunkItems, n)) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

// Each is Do for shares of work that are each worth a core.
func Each(shares int, work func(share int)) { run(shares, shares, work) }

func run(chunks, cores int, work func(chunk int)) {
	if cores < 2 {
		for c := range chunks {
			work(c)
		}
		return
	}
	var next atomic.Int64
	drain := func() {
		for c := int(next.Add(1)) - 1; c < chunks; c = int(next.Add(1)) - 1 {
			work(c)
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), cores) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
}

// List returns the items of a set in ascending order, or nil if it has none.
func List(set bitset.Set) []int {
	n := set.Len()
	if n == 0 {
		return nil
	}
	items := make([]int, n)
	if len(set) <= ChunkWords {
		return set.AppendTo(items[:0], 0)
	}
	starts := ChunkStarts(set)
	Do(len(starts)-1, func(c int) { ChunkOf(set, c).AppendTo(items[starts[c]:starts[c]:starts[c+1]], c*ChunkItems) })
	return items
}
