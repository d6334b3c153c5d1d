package groups

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// listedMove is a Move without what the model can supply.
type listedMove struct {
	theta, fromAmount, toAmount float64
	from, to                    int32
}

// list is the source of the small groups' moves. It sorts them by keys that have
// the leading bits of θ and then a move's place, and settles close keys exactly.
type list struct {
	m          *model.Model
	pages      [][]listedMove // one for each job and role
	moves      int
	offsetBits int // of a place within its page
	placeBits  int
}

func (l *list) add(pages [roles][]listedMove) {
	for _, page := range pages {
		l.pages, l.moves = append(l.pages, page), l.moves+len(page)
		l.offsetBits = max(l.offsetBits, bits.Len(uint(len(page))))
	}
	l.placeBits = max(l.offsetBits+bits.Len(uint(len(l.pages))), 64-sortedBits)
}

func (l *list) keys() []uint64 {
	keys := make([]uint64, 0, l.moves)
	for p, page := range l.pages {
		for i := range page {
			falling := ^(math.Float64bits(page[i].theta) << 1) // θ has no sign
			keys = append(keys, falling>>l.placeBits<<l.placeBits|uint64(p<<l.offsetBits|i))
		}
	}
	return keys
}

// sortedBits leading bits of the keys are sorted by radix, digitBits at a time.
const sortedBits, digitBits = 33, 11

// sortKeys sorts keys whose other bits already ascend.
func sortKeys(keys []uint64) []uint64 {
	if len(keys) < 1<<digitBits {
		slices.Sort(keys)
		return keys
	}
	sorted := make([]uint64, len(keys))
	for shift := 64 - sortedBits; shift < 64; shift += digitBits {
		var next [1 << digitBits]int
		for _, key := range keys {
			next[key>>shift%(1<<digitBits)]++
		}
		start := 0
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		for _, key := range keys {
			digit := key >> shift % (1 << digitBits)
			sorted[next[digit]] = key
			next[digit]++
		}
		keys, sorted = sorted, keys
	}
	return keys
}

// fetch looks up the moves of some keys. Short loops let the cache misses overlap.
func (l *list) fetch(moves []Move, keys []uint64) {
	for i, key := range keys {
		place := int(key & (1<<l.placeBits - 1))
		page := place >> l.offsetBits
		from, mv := &l.pages[page][place&(1<<l.offsetBits-1)], &moves[i]
		mv.Theta, mv.FromAmount, mv.ToAmount, mv.From, mv.To, mv.role = from.theta, from.fromAmount, from.toAmount, from.from, from.to, role(page%roles)
	}
	for i := range moves {
		mv := &moves[i]
		mv.Tail, mv.Head = l.m.Item(int(mv.From)).Point, l.m.Item(int(mv.To)).Point
	}
}

// isClose reports whether rounding may have misordered the moves of two adjacent keys.
func (l *list) isClose(key, next uint64) bool { return next>>l.placeBits-key>>l.placeBits <= 1 }

func (l *list) run(ctx context.Context, emit func(*Move) error) error {
	keys := sortKeys(l.keys())
	var moves []Move
	var order []int32
	for len(keys) > 0 {
		n := min(len(keys), batchMoves)
		for n < len(keys) && l.isClose(keys[n-1], keys[n]) {
			n++
		}
		moves = slices.Grow(moves[:0], n)[:n]
		l.fetch(moves, keys[:n])
		for start, end := 0, 0; start < n; start = end {
			order = append(order[:0], int32(start))
			for end++; end < n && l.isClose(keys[end-1], keys[end]); end++ {
				order = append(order, int32(end))
			}
			// Moves of one slope keep the order in which they were listed.
			err := interrupt.Sort(ctx, order, func(i, j int32) int {
				if order := compareMoves(&moves[i], &moves[j]); order != 0 {
					return order
				}
				return int(keys[i]&(1<<l.placeBits-1)) - int(keys[j]&(1<<l.placeBits-1))
			})
			for i := 0; i < len(order) && err == nil; i++ {
				err = emit(&moves[order[i]])
			}
			if err != nil {
				return err
			}
		}
		keys = keys[n:]
	}
	return nil
}
