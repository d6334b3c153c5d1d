package grouped

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// A piece is an amount of one item that is on offer. Pieces are taken in the
// order of their ranks and then of their items, so no two are ever tied.
type piece struct {
	rank   uint64
	item   uint64
	amount float64
}

// zeroRank is the rank of a score of 0.
const zeroRank = 1<<63 - 1

// rankOf maps scores to integers, the highest score first.
func rankOf(score float64) uint64 {
	b := math.Float64bits(score + 0) // −0 becomes 0
	return b ^ (uint64(^int64(b)>>63) >> 1)
}

// precedes is 1 if p is taken before q, else 0. It has no branch to mispredict.
func precedes(p, q piece) int {
	_, borrow := bits.Sub64(p.item, q.item, 0)
	_, borrow = bits.Sub64(p.rank, q.rank, borrow)
	return int(borrow)
}

func comparePieces(p, q piece) int {
	return cmp.Or(cmp.Compare(p.rank, q.rank), cmp.Compare(p.item, q.item))
}

// Sizes at which take changes its way; see BenchmarkSolve.
const (
	sortBelow   = 8
	sampleAbove = 1500
)

// take reorders p so that the best pieces, which make up need, come first. It
// returns how many are taken in full and how much is taken of the next one. It
// splits no piece for the sake of dust or less.
func take(p []piece, need, dust float64) (full int, part float64) {
	if math.IsInf(need, 1) {
		return len(p), 0
	}
	var left exact.Compensated
	left.Add(need)
	lo, hi := 0, len(p)
	// The limit on rounds bounds the worst case by that of a sort.
	for rounds := 2 * bits.Len(uint(hi)); hi-lo >= sortBelow && rounds > 0 && left.Value() > dust; rounds-- {
		mid := lo + partition(p[lo:hi], choosePivot(p[lo:hi], left.Value()))
		amount := amountOf(p[lo:mid])
		if amount >= left.Value()-dust {
			hi = mid
			continue
		}
		left.Add(-amount)
		if p[mid].amount > left.Value()+dust {
			return mid, left.Value()
		}
		left.Add(-p[mid].amount)
		lo = mid + 1
	}
	if left.Value() > dust {
		sortPieces(p[lo:hi])
	}
	for ; lo < hi && left.Value() > dust; lo++ {
		if p[lo].amount > left.Value()+dust {
			return lo, left.Value()
		}
		left.Add(-p[lo].amount)
	}
	return lo, 0
}

func amountOf(p []piece) float64 {
	var sum exact.Compensated
	for i := range p {
		sum.Add(p[i].amount)
	}
	return sum.Value()
}

// choosePivot returns the index of a piece to partition p by. In a long list it
// aims a little past the point where need is met, to leave that in the short side.
func choosePivot(p []piece, need float64) int {
	if len(p) <= sampleAbove {
		a, b, c := len(p)/6, len(p)/2, len(p)-1-len(p)/6
		ab, bc, ac := precedes(p[a], p[b]), precedes(p[b], p[c]), precedes(p[a], p[c])
		return [4]int{b, a, b, c}[(ab^bc)*(1+2*(1^ab^ac))]
	}
	const size, margin = 96, 5
	var sample [size]piece
	for i := range sample {
		at := scramble(uint64(len(p)+i)) % uint64(len(p))
		sample[i] = piece{p[at].rank, at, p[at].amount}
	}
	k, _ := take(sample[:], need*size/float64(len(p)), 0)
	if k < size/2 {
		k += margin
	} else {
		k -= margin
	}
	sortPieces(sample[:])
	return int(sample[k].item)
}

// partition moves the pieces that precede p[pivot] before it, and returns its new index.
func partition(p []piece, pivot int) int {
	last := len(p) - 1
	p[pivot], p[last] = p[last], p[pivot]
	k := gather(p[:last], p[last])
	p[k], p[last] = p[last], p[k]
	return k
}

// gather moves the pieces that precede limit to the front, and counts them.
func gather(p []piece, limit piece) int {
	k := 0
	for i, next := range p {
		p[i] = p[k]
		p[k] = next
		k += precedes(next, limit)
	}
	return k
}

func sortPieces(p []piece) {
	if len(p) >= sortBelow {
		slices.SortFunc(p, comparePieces)
		return
	}
	for i := 1; i < len(p); i++ {
		next, k := p[i], i
		for ; k > 0 && precedes(next, p[k-1]) == 1; k-- {
			p[k] = p[k-1]
		}
		p[k] = next
	}
}

// scramble is a fixed hash, which stands in for chance so that runs agree.
func scramble(v uint64) uint64 {
	hi, lo := bits.Mul64(v+0x9e3779b97f4a7c15, v^0xd6e8feb86659fd93)
	hi, lo = bits.Mul64(hi^lo, 0xa3b195354a39b70d)
	return hi ^ lo
}
