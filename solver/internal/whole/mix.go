package whole

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// The size of the walk in mix; see BenchmarkSolve.
const (
	minTied    = 8
	maxTied    = 1 << 13
	maxPerSide = 1 << 11 // taken items of one group, or untaken ones
	sweeps     = 64      // proposals for each item
)

// mix moves the base of n to a typical point among the many that are as good at
// the LP's prices, and returns the items that moved, the latest first.
//
// Where many items tie, as when value is weight plus a constant, the task is to
// fill the budget to the brim. The LP's base is a poor start: all exchanges near
// it may add too much weight. A random walk of exchanges that stays ever closer
// below the budget ends where they go both ways and come in all sizes.
func (s *search) mix(n *node) (moved []int) {
	random := rand.New(rand.NewPCG(1, 1))
	tied := n.tiedItems(random)
	if len(tied) < minTied || n.Prices.Budget == 0 {
		return nil
	}
	type exchange struct{ from, to int32 }
	var log []exchange
	var room exact.Compensated
	room.Add(n.room)
	x, width := slices.Clone(n.Amounts), 2*spread(n.Weights)
	scales := uint64(bits.Len(uint(len(tied))))
	steps := sweeps * len(tied)
	halveAt := 0
	least, end := math.Inf(1), 0
	for step := 0; step < steps && least > 0; step++ {
		if step == halveAt {
			width, halveAt = width/2, halveAt+steps/int(scales)
		}
		// The partner is a neighbour by weight, at a distance of any scale.
		draw := random.Uint64()
		i := int(draw & 0xffffff * uint64(len(tied)) >> 24)
		k := i + (1+int(draw>>48)&(1<<(draw>>24&0xffff*scales>>16)-1))*(int(draw>>46&2)-1)
		if k < 0 || k >= len(tied) {
			continue
		}
		from, to := tied[i], tied[k]
		if x[from] == 0 || x[to] == n.UpperBound(to) || n.GroupOf(from) != n.GroupOf(to) {
			continue
		}
		next := room
		next.Add(n.Weights[from])
		next.Add(-n.Weights[to])
		left := next.Value()
		if left < 0 || left > max(width, room.Value()) {
			continue
		}
		x[from], x[to], room, log = x[from]-1, x[to]+1, next, append(log, exchange{int32(from), int32(to)})
		if left == 0 || left < least && step > steps/2 {
			least, end = left, len(log)
		}
	}
	if end == 0 {
		return nil
	}
	for _, e := range log[end:] {
		x[e.from], x[e.to] = x[e.from]+1, x[e.to]-1
	}
	// The running room is no proof: a huge weight that came and went hides a small one.
	weight, _ := dot(n.Weights, x)
	if weight > n.Budget {
		return nil
	}
	for _, e := range slices.Backward(log[max(end-maxTied, 0):end]) {
		moved = append(moved, int(e.from), int(e.to))
	}
	n.Amounts, n.room = x, n.Budget-weight
	n.value, _ = dot(n.Values, x)
	s.offer(n, x)
	return moved
}

// tiedItems returns the items that gain nothing at the LP's prices, or a sample
// of them, in the order of their groups and weights.
func (n *node) tiedItems(random *rand.Rand) []int {
	var tied []int
	side := func(j int) int { return 2*n.GroupOf(j) + int(min(n.Amounts[j], 1)) }
	sizes := make([]int, 2*len(n.Quotas))
	for j := range n.Values {
		if gain, size := reducedCost(n.Problem, &n.Prices, j); math.Abs(gain) <= blur*size && n.UpperBound(j) > 0 {
			tied = append(tied, j)
			sizes[side(j)]++
		}
	}
	room := maxTied
	for g := range n.Quotas {
		if pair := sizes[2*g : 2*g+2]; pair[0]+pair[1] < 2 || pair[1] == 0 || room <= 0 {
			clear(pair)
		} else {
			room -= min(pair[0], maxPerSide) + min(pair[1], maxPerSide)
		}
	}
	tied = slices.DeleteFunc(tied, func(j int) bool {
		size := sizes[side(j)]
		return size == 0 || size > maxPerSide && random.IntN(size) >= maxPerSide
	})
	slices.SortFunc(tied, func(i, j int) int {
		return cmp.Or(n.GroupOf(i)-n.GroupOf(j), cmp.Compare(n.Weights[i], n.Weights[j]), i-j)
	})
	return tied
}

// orderFree sorts the items whose changes cost nothing so that any first few can
// fill the budget: the LP's fractional items, any that break a common divisor of
// the weights before them, those that mix has moved, and then the rest, with
// taken and untaken ones in turn.
func (s *search) orderFree(n *node, free, moved []int) []int {
	waiting := make([]bool, len(n.Values))
	var sides [2][]int
	for _, j := range free {
		side := &sides[int(min(n.Amounts[j], 1))]
		waiting[j], *side = true, append(*side, j)
	}
	order := free[:0]
	add := func(j int) {
		if j != grouped.NoItem && waiting[j] {
			waiting[j], order = false, append(order, j)
		}
	}
	add(n.Rise)
	add(n.Fall)
	front := len(order)
	for _, j := range moved {
		add(j)
	}
	for i := 0; len(order) < len(free); i++ {
		for _, side := range sides {
			if i < len(side) {
				add(side[i])
			}
		}
	}
	var divisor int64
	for i := 1; i < len(order) && s.weights.onGrid && divisor != 1; i++ {
		j, before := order[i], divisor
		if divisor = gcd(divisor, n.Weights[j]-n.Weights[order[0]]); divisor != before && i > firstCore {
			copy(order[front+1:i+1], order[front:i])
			order[front] = j
		}
	}
	return order
}
