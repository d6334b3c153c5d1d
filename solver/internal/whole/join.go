package whole

import (
	"math"
	"sort"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// join returns the amounts of the best pair of states, one of each frontier, that
// meets the counts and the budget and reaches the target; or nil.
func (p *program) join(front, back *frontier) (amounts []float64, err error) {
	quota := grouped.Free
	if front.rests[front.done].open > 0 { // the frontiers meet within a group
		quota = p.core.Quotas[front.pieces[front.done].group]
	}
	var pair [2]history
	best, found := math.Nextafter(p.target, math.Inf(-1)), false
	for _, a := range front.buckets {
		total, group := shift(p.core.Total, -a.total), shift(quota, -a.group)
		for list := from(back.buckets, counts{total.Lo, group.Lo}); len(list) > 0 && list[0].total <= total.Hi && err == nil; {
			b := list[0]
			switch {
			case b.group < group.Lo:
				list = from(list, counts{b.total, group.Lo})
			case b.group > group.Hi:
				list = from(list, counts{b.total + 1, group.Lo})
			default:
				if value, histories := bestPair(front.in(a), back.in(b), p.core.Budget); value > best {
					best, pair, found = value, histories, true
				}
				list = list[1:]
			}
			before := p.work
			if p.work += 1 + (a.end-a.start+b.end-b.start)/4; p.work/checkEvery != before/checkEvery {
				err = p.search.check()
			}
		}
	}
	if found {
		amounts = make([]float64, len(p.core.Values))
		front.replay(pair[0], amounts)
		back.replay(pair[1], amounts)
	}
	return amounts, err
}

// from returns the buckets whose counts are not less than c.
func from(buckets []bucket, c counts) []bucket {
	return buckets[sort.Search(len(buckets), func(i int) bool { return !buckets[i].less(c) }):]
}

// bestPair returns the most valuable pair within the budget. Values rise with
// weights, so each state of a pairs with the heaviest of b that still fits.
func bestPair(a, b []state, budget float64) (best float64, pair [2]history) {
	best = math.Inf(-1)
	k := len(b) - 1
	for _, s := range a {
		for k >= 0 && s.weight+b[k].weight > budget {
			k--
		}
		if k < 0 {
			break
		}
		if value := s.value + b[k].value; value > best {
			best, pair = value, [2]history{s.history, b[k].history}
		}
	}
	return best, pair
}
