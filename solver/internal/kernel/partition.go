package kernel

import "math/bits"

// Entry is an item's index with the key that it is ranked by.
type Entry struct {
	Key   float64
	Index int
}

// Partition moves the entries whose key exceeds pivot to the front and counts them.
// It compares 64 before it moves any, so that no branch waits on a key.
func Partition(entries []Entry, pivot float64) int {
	front := 0
	for lo := 0; lo < len(entries); lo += 64 {
		found := above(entries[lo:min(lo+64, len(entries))], pivot)
		if front == lo { // the first of them are in place
			front, found = front+bits.TrailingZeros64(^found), found&(found+1)
		}
		for ; found != 0; found &= found - 1 {
			i := lo + bits.TrailingZeros64(found)
			entries[i], entries[front] = entries[front], entries[i]
			front++
		}
	}
	return front
}

// abovePlain returns which of at most 64 entries have a key that exceeds pivot.
func abovePlain(entries []Entry, pivot float64) (found uint64) {
	for i := len(entries) - 1; i >= 0; i-- {
		found = found<<1 | oneIf(entries[i].Key > pivot)
	}
	return found
}
