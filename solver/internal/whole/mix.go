package whole

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// mix moves the base of n to a typical point among the many that are as good at the LP's
// prices, by a random walk of exchanges among a sample of the tied items. It reports whether it did.
//
// Where many items tie, the task is to fill the budget to the brim. The LP's base is a poor
// start, since all exchanges near it may add too much weight. A walk that stays ever closer
// below the budget ends where they go both ways and come in all sizes.
func (s *search) mix(n *node) bool {
	const minTied, sweeps = 12, 32
	tied := n.sample(func(j int) bool {
		gain, margin := n.gain(j)
		return math.Abs(gain) <= margin
	})
	if len(tied) < minTied || n.prices.Budget == 0 {
		return false
	}
	slices.SortFunc(tied, func(i, j int) int {
		return cmp.Or(n.GroupOf(i)-n.GroupOf(j), cmp.Compare(n.Weights[i], n.Weights[j]), i-j)
	})
	var random selection.Generator
	x, room, width, scales := n.base.clone(), n.room(), 2*s.weights.largest, bits.Len(uint(len(tied)))
	for range scales {
		for range sweeps * len(tied) / scales {
			// The partner is a neighbour by weight, at a distance of any scale.
			i := random.Below(len(tied))
			k := i + (1+random.Below(1<<random.Below(scales)))*(2*random.Below(2)-1)
			if k < 0 || k >= len(tied) {
				continue
			}
			from, to := tied[i], tied[k]
			left := room + n.Weights[from] - n.Weights[to]
			if left >= 0 && (left <= width || left <= room) && x.amount(from) > 0 && x.amount(to) < n.UpperBound(to) && n.countAlike(from, to) {
				x.add(from, -1)
				x.add(to, 1)
				room = left
			}
		}
		width /= 2
	}
	s.work += sweeps * len(tied)
	// The running room is no proof: a huge weight that came and went hides a small one.
	t := x.totals(&n.Model)
	if t.weight > n.Budget {
		return false
	}
	n.base, n.totals = x, t
	s.offer(n, x, t)
	return true
}

// countAlike reports whether two items are in the same group and the same classes.
func (n *node) countAlike(i, j int) bool {
	return n.GroupOf(i) == n.GroupOf(j) && !slices.ContainsFunc(n.classes, func(c class) bool { return c.holds(n.Weights[i]) != c.holds(n.Weights[j]) })
}
