package solver

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
)

// Passes over many items are cut into chunks of a fixed size, so that results
// do not depend on how many cores share them.
const (
	chunkWords = 1 << 10
	chunkItems = 64 * chunkWords
)

func chunkCount(set bitset.Set) int { return (len(set) + chunkWords - 1) / chunkWords }

func chunkOf(set bitset.Set, c int) bitset.Set {
	return set[c*chunkWords : min((c+1)*chunkWords, len(set))]
}

// chunkStarts returns how many items of set lie before each chunk, and then how many in all.
func chunkStarts(set bitset.Set) []int {
	starts := make([]int, chunkCount(set)+1)
	for c := range chunkCount(set) {
		starts[c+1] = starts[c] + chunkOf(set, c).Len()
	}
	return starts
}

// inParallel calls work for every chunk below chunks and waits for all.
func inParallel(chunks int, work func(chunk int)) {
	var next atomic.Int64
	drain := func() {
		for c := int(next.Add(1)) - 1; c < chunks; c = int(next.Add(1)) - 1 {
			work(c)
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), chunks/2) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
}
