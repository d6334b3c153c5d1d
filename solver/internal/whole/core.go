package whole

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// A ranked item comes before those of a higher rank.
type ranked struct {
	rank float64
	item int
}

// core returns the windows of about size items that are the likeliest to move in
// a better choice: those that shift weight at the least cost for each unit of it.
// Among items that tie it draws lots, as many from those taken as from the others.
// It reports whether the windows hold all choices that reach target.
func (s *search) core(c costs, target float64, size int, reach float64) (windows []window, complete bool) {
	gap, widest := c.gap(target), s.widest
	taken := float64(c.base.taken.Len())
	luck := c.prices.Budget * 0x1p-40 / float64(len(c.Values))
	lots := [2]float64{up: luck * (float64(len(c.Values)) - taken), down: luck * taken}
	list, worst := make([]ranked, 0, min(2*size, len(c.Values))), math.Inf(1)
	limit := gap
	var random selection.Generator
	complete = true
	for j := c.next(0, limit); j < len(c.Values); j = c.next(j+1, limit) {
		costs, d := c.of(j), up
		if costs[down] < costs[up] {
			d = down
		}
		if costs[d] > limit {
			continue
		}
		rank := lots[d] * float64(random.Below(1<<30)) * 0x1p-30
		if rank < worst && costs[d] > 0 {
			shift := c.Weights[j]
			if partner := c.partners[c.GroupOf(j)].item[d]; partner != model.NoItem {
				shift -= c.Weights[partner]
			}
			rank += min(costs[d]/math.Abs(shift), math.MaxFloat64/2)
		}
		if rank >= worst {
			continue
		}
		if list = append(list, ranked{rank, j}); len(list) == 2*size {
			list, complete = lowest(list, size), false
			worst = list[size-1].rank
			limit = min(gap, worst*widest)
		}
	}
	s.work += len(c.Values) / 2
	if !complete {
		list = lowest(list, size)
	}
	items := make([]int, 0, 2*len(list)+2)
	for _, r := range list {
		partners := &c.partners[c.GroupOf(r.item)]
		items = append(items, r.item, int(partners.item[up]), int(partners.item[down]))
	}
	items = append(items, c.rise, c.fall)
	slices.Sort(items)
	most := s.proximity(c.node)
	windows = make([]window, 0, len(list)+2)
	for _, j := range slices.Compact(items) {
		if j == model.NoItem {
			continue
		}
		w := c.window(j, gap, most)
		x := c.base.amount(j)
		near := intersect(w.Range, model.Range{Lo: x - reach, Hi: x + reach})
		if complete = complete && near == w.Range; near.Lo < near.Hi {
			windows = append(windows, window{j, near})
		}
	}
	return windows, complete
}

// lowest returns the k entries of the lowest rank, the highest of them last. It reorders list.
func lowest(list []ranked, k int) []ranked {
	var random selection.Generator
	for lo, hi := 0, len(list)-1; lo < hi; {
		pivot, i, j := list[lo+random.Below(hi-lo+1)].rank, lo, hi
		for i <= j {
			for list[i].rank < pivot {
				i++
			}
			for list[j].rank > pivot {
				j--
			}
			if i <= j {
				list[i], list[j] = list[j], list[i]
				i, j = i+1, j-1
			}
		}
		if j < k-1 {
			lo = i
		}
		if i > k-1 {
			hi = j
		}
	}
	return list[:k]
}
