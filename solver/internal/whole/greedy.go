package whole

import (
	"cmp"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// greedyRounds is the most swaps that follow a fill.
const greedyRounds = 4

// greedy offers what the textbook method finds: fill the budget in the order of value
// per weight, make the best swap, and again. It starts from the base and, if the counts
// allow, from nothing. So no answer is worse than that method's, however early it is due.
func (s *search) greedy(n *node) error {
	var byRatio, byWeight []decision
	for j, q := range n.Values {
		if byWeight = append(grown(byWeight), decision{-n.Weights[j], j}); q > 0 {
			byRatio = append(grown(byRatio), decision{q / max(n.Weights[j], 0), j})
		}
	}
	if err := cmp.Or(interrupt.Sort(s.ctx, byRatio, byImpact), interrupt.Sort(s.ctx, byWeight, byImpact)); err != nil {
		return err
	}
	starts := []choice{n.base.clone()}
	if n.Budget >= 0 && n.Total.Lo == 0 && !slices.ContainsFunc(n.Quotas, func(r model.Range) bool { return r.Lo > 0 }) {
		starts = append(starts, newChoice(&n.Model))
	}
	for _, x := range starts {
		t := x.totals(&n.Model)
		d := draft{n, x, n.Budget - t.weight, t.amount, x.groupTotals(&n.Model)}
		for range greedyRounds {
			if d.fill(byRatio); !d.swap(byWeight) {
				break
			}
		}
		// The running room is no proof: a huge weight that came and went hides a small one.
		if t = x.totals(&n.Model); t.weight <= n.Budget {
			s.offer(n, x, t)
		}
	}
	return nil
}

// A draft is a choice of a node that is being improved.
type draft struct {
	*node
	x           choice
	room, total float64
	groups      []float64
}

func (d *draft) move(j int, amount float64) {
	d.x.add(j, amount)
	d.room, d.total = d.room-float64(amount*d.Weights[j]), d.total+amount
	d.groups[d.GroupOf(j)] += amount
}

func (d *draft) fill(order []decision) {
	for _, o := range order {
		j, g := o.index, d.GroupOf(o.index)
		amount := min(d.UpperBound(j)-d.x.amount(j), quota(&d.Model, g).Hi-d.groups[g], min(d.Total.Hi, MaxAmount)-d.total)
		if a := d.Weights[j]; a > 0 {
			amount = min(amount, math.Floor(d.room/a))
		}
		if amount > 0 {
			d.move(j, amount)
		}
	}
}

// swap trades a unit for the one that gains the most, and reports whether any gains.
func (d *draft) swap(byWeight []decision) bool {
	// The most valuable item that is light enough: in each group, and in all that have a place.
	inGroup, anywhere := slices.Repeat([]int{model.NoItem}, len(d.groups)), model.NoItem
	better := func(j, k int) int {
		if j == model.NoItem || k != model.NoItem && d.Values[k] > d.Values[j] {
			return k
		}
		return j
	}
	from, to, gain, light := model.NoItem, model.NoItem, 0.0, byWeight
	for _, o := range byWeight {
		out, g := o.index, d.GroupOf(o.index)
		if d.x.amount(out) == 0 {
			continue
		}
		for ; len(light) > 0 && d.Weights[light[0].index]-d.Weights[out] <= d.room; light = light[1:] {
			if j, h := light[0].index, d.GroupOf(light[0].index); d.x.amount(j) < d.UpperBound(j) {
				if inGroup[h] = better(inGroup[h], j); d.groups[h] < quota(&d.Model, h).Hi {
					anywhere = better(anywhere, j)
				}
			}
		}
		in := inGroup[g]
		if d.groups[g] > quota(&d.Model, g).Lo {
			in = better(in, anywhere)
		}
		if in != model.NoItem && d.Values[in]-d.Values[out] > gain {
			from, to, gain = out, in, d.Values[in]-d.Values[out]
		}
	}
	if gain > 0 {
		d.move(from, -1)
		d.move(to, 1)
	}
	return gain > 0
}
