package kernel

import "math/bits"

// List appends to items the places of the bits of set, each plus offset, in ascending
// order. It may write to all of the capacity of items.
func List(items []int, set []uint64, offset int) []int {
	done, listed := listVector(set, offset, items[len(items):cap(items)])
	return listPlain(items[:len(items)+listed], set[done:], offset+64*done)
}

func listPlain(items []int, set []uint64, offset int) []int {
	for w, word := range set {
		for ; word != 0; word &= word - 1 {
			items = append(items, offset+w<<6+bits.TrailingZeros64(word))
		}
	}
	return items
}
