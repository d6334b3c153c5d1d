package gate

import (
	"math/bits"
	"sync"
)

// Requests of middling size reuse buffers: fresh pages for a million items cost more
// than solving them. Larger buffers would keep too much memory out of the account.
const leastPooled, mostPooled = 1 << 16, 1 << 26

var pools [64]sync.Pool // of *[]byte, by the bit length of their capacity

// newBuffer returns size bytes of any content, with at most an eighth more capacity.
func newBuffer(size int64) []byte {
	if pooled, ok := pools[bits.Len64(uint64(size))].Get().(*[]byte); ok {
		if spare := int64(cap(*pooled)) - size; 0 <= spare && spare <= size/8 {
			return (*pooled)[:size]
		}
	}
	return make([]byte, size)
}

// recycle takes a buffer that nothing refers to any more.
func recycle(b []byte) {
	if leastPooled <= cap(b) && cap(b) <= mostPooled {
		pools[bits.Len(uint(cap(b)))].Put(&b)
	}
}
