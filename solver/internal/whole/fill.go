package whole

import (
	"cmp"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Where many items tie at the LP's prices, no bound tells choices apart, and the task is to fill
// the budget to the brim. A filler walks at random among the tied choices, and from each stop tries
// all sets of the finest exchanges. Those need no counts, so two short lists of sums cover them all.
type filler struct {
	draft
	tied   []int // a sample, by group and weight
	random *selection.Generator

	exchanges []exchange
	sums      [3][]state
}

// Set with the survey of internal/bench/whole.
const (
	minTied              = 12
	firstJoin, finalJoin = 4, 12 // exchanges in each list
	walkScales           = 12
)

// fill spends about the given work on moving the base of n closer to the budget, and reports whether it did.
func (s *search) fill(n *node, work int) (moved bool, err error) {
	tied := s.sample(n, func(j int) bool {
		gain, margin := n.gain(j)
		return math.Abs(gain) <= margin && n.UpperBound(j) > 0
	})
	if len(tied) < minTied || n.prices.Budget == 0 {
		return false, nil
	}
	slices.SortFunc(tied, func(i, j int) int {
		return cmp.Or(n.GroupOf(i)-n.GroupOf(j), cmp.Compare(n.Weights[i], n.Weights[j]), i-j)
	})
	kinds, grain := 1, lattice{} // no exchanges can fill a room that is finer than their grain
	for i, j := range tied {
		if i > 0 && n.Weights[j] != n.Weights[tied[i-1]] {
			kinds++
		}
		if s.weights.onGrid && grain.weight != 1 {
			grain.add(int64(n.Weights[j]), 0)
		}
	}
	if s.work += 4 * len(tied); kinds < minTied || n.room() < float64(grain.weight) {
		return false, nil
	}
	f := &filler{draft: n.newDraft(), tied: tied, random: &s.random}
	s.work += len(n.Values) / 16
	var best []window
	for try, least, until := 0, n.room(), s.work+work; s.work < until && err == nil; try++ {
		if try > 0 {
			s.work += f.walk()
		}
		if err = s.spend(f.join(min(firstJoin+try, finalJoin))); f.room < 0 || f.room > least {
			continue
		}
		least, best = f.room, best[:0]
		for _, j := range tied {
			best = append(best, window{j, model.Range{Lo: f.x.amount(j)}})
		}
		if least < float64(grain.weight) || n.bound < s.targetAbove(n, f.value, n.offsetSize+n.valueSize) {
			break
		}
	}
	// The running room is no proof: a huge weight that came and went hides a small one.
	if x, t := n.atLeast(best); best != nil && t.weight <= n.Budget {
		n.base, n.totals, moved = x, t, true
		s.offer(n, x, t)
	}
	return moved, err
}

// walk makes random exchanges that stay ever closer to the budget, and returns its work. It
// ends where exchanges go both ways and come in all sizes, which those near the LP's base may not.
func (f *filler) walk() (work int) {
	width := 0.0
	for _, j := range f.tied {
		width = max(width, 2*math.Abs(f.Weights[j]))
	}
	for range walkScales {
		for range len(f.tied) {
			// The partner is a neighbour by weight at a distance of any scale, or none.
			i := f.random.Below(len(f.tied))
			from, to := f.tied[i], model.NoItem
			if k := i + (1+f.random.Below(1<<f.random.Below(7)))*(2*f.random.Below(2)-1); k >= 0 && k < len(f.tied) {
				to = f.tied[k]
			}
			if f.x.amount(from) == 0 {
				from, to = to, from
			}
			if e := f.exchange(from, to); math.Abs(f.room-e.shift) <= max(width, math.Abs(f.room)) && f.allows(e) {
				f.apply(e)
			}
		}
		width /= 2
	}
	return walkScales * len(f.tied)
}

// join makes the coarse exchanges that bring the room within reach of the finest, then the set of
// those that leaves the least, and returns its work. Each list of sums covers the given number of exchanges.
func (f *filler) join(size int) (work int) {
	exchanges := f.listExchanges()
	fine, middle := exchanges[:min(2*size, len(exchanges))], 0.0
	for _, e := range fine {
		middle += e.shift / 2
	}
	for _, e := range slices.Backward(exchanges[len(fine):]) {
		if math.Abs(f.room-e.shift-middle) < math.Abs(f.room-middle) {
			f.apply(e)
		}
	}
	f.sums[0], f.sums[1] = append(f.sums[0][:0], state{}), append(f.sums[1][:0], state{})
	for i, e := range fine {
		list := f.sums[i%2]
		out := slices.Grow(f.sums[2][:0], 2*len(list))[:2*len(list)]
		f.sums[i%2], f.sums[2] = merge(out, list, list, state{e.shift, e.shift, history{taken: 1 << i}}), list
	}
	best, others := state{weight: math.Inf(-1)}, f.sums[1]
	for _, s := range f.sums[0] {
		for len(others) > 0 && s.weight+others[len(others)-1].weight > f.room {
			others = others[:len(others)-1]
		}
		if k := len(others) - 1; k >= 0 && s.weight+others[k].weight > best.weight {
			best.weight, best.taken = s.weight+others[k].weight, s.taken|others[k].taken
		}
	}
	for i, e := range fine {
		if best.taken>>i&1 == 1 {
			f.apply(e)
		}
	}
	return 12*len(f.tied) + len(f.sums[0]) + len(f.sums[1])
}
