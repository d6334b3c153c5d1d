package client

import "math/bits"

// itemSet holds J as one bit an item, so that a pivot changes it in O(1).
type itemSet []uint64

func newItemSet(n int) itemSet { return make(itemSet, (n+63)/64) }

func (s itemSet) add(j int)    { s[j/64] |= 1 << (j % 64) }
func (s itemSet) remove(j int) { s[j/64] &^= 1 << (j % 64) }

// ascending lists the members in a new slice.
func (s itemSet) ascending() []int {
	size := 0
	for _, word := range s {
		size += bits.OnesCount64(word)
	}
	if size == 0 {
		return nil
	}
	items := make([]int, 0, size)
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			items = append(items, 64*i+bits.TrailingZeros64(word))
		}
	}
	return items
}
