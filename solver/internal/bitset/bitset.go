// Package bitset holds sets of item indices, a bit each.
package bitset

import (
	"iter"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// Set has item j in bit j%64 of word j/64.
type Set []uint64

// Words returns the length of a Set that can hold the items below n.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty Set for the items below n.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether j is in s.
func (s Set) Has(j int) bool { return s[j>>6]>>(j&63)&1 != 0 }

// Add puts j in s.
func (s Set) Add(j int) { s[j>>6] |= 1 << (j & 63) }

// Remove takes j out of s.
func (s Set) Remove(j int) { s[j>>6] &^= 1 << (j & 63) }

// Len returns the number of items in s.
func (s Set) Len() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the items of s in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(w<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// AppendTo appends the items of s, each plus offset, in ascending order. It may write
// to all of the capacity of items.
func (s Set) AppendTo(items []int, offset int) []int { return kernel.List(items, s, offset) }

// NextWithout returns the first item from j on that is in s and not in other, or -1.
func (s Set) NextWithout(other Set, j int) int {
	for w, mask := j>>6, ^uint64(0)<<(j&63); w < len(s); w, mask = w+1, ^uint64(0) {
		if word := s[w] &^ other[w] & mask; word != 0 {
			return w<<6 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// Distance returns the number of items in just one of s and other.
func (s Set) Distance(other Set) int {
	n := 0
	for w, word := range s {
		n += bits.OnesCount64(word ^ other[w])
	}
	return n
}

// Mask returns a word with the lowest n bits set, for n from 1 to 64.
func Mask(n int) uint64 { return ^uint64(0) >> (-n & 63) }

// Bits returns which of the n items from j on are in s, for n from 1 to 64.
func (s Set) Bits(j, n int) uint64 {
	return (s[j>>6]>>(j&63) | s[(j+n-1)>>6]<<1<<(^j&63)) & Mask(n)
}

// Toggle changes the membership of item j + i for each bit i of word, which has at most n.
func (s Set) Toggle(j, n int, word uint64) {
	s[j>>6] ^= word << (j & 63)
	s[(j+n-1)>>6] ^= word >> 1 >> (^j & 63)
}
