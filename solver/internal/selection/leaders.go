package selection

import "math"

// Few is the most entries that Leaders takes.
const Few = 16

// Leaders appends to sorted the best count of a few entries, in order. It has no
// branch on a key, for it packs each entry's place into its key's last four bits.
// So it fails if it cannot tell the order of two entries and interchangeable,
// which is given their indices, does not allow the earlier to go first.
func Leaders(sorted, entries []Entry, count int, interchangeable func(i, j int) bool) (_ []Entry, ok bool) {
	var buffer [Few + 1]uint64
	top := buffer[:min(count+1, len(entries))] // one more shows a tie at the end
	for i, e := range entries {
		bits := math.Float64bits(e.Key + 0) // −0 becomes 0
		key := (bits^(uint64(int64(bits)>>63)|1<<63))&^(Few-1) | uint64(Few-1-i)
		for t, other := range top {
			top[t], key = max(other, key), min(other, key)
		}
	}
	var last uint64
	var lastIndex int
	for t, key := range top {
		e := entries[^key%Few]
		if t > 0 && key^last < Few && !interchangeable(lastIndex, e.Index) {
			return sorted, false
		}
		if last, lastIndex = key, e.Index; t < count {
			sorted = append(sorted, e)
		}
	}
	return sorted, true
}
