package whole

import (
	"cmp"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// An exchange gives up a unit of one item for a unit of another. Either may be NoItem.
type exchange struct {
	from, to int
	shift    float64 // in weight
}

// allows reports whether the exchange keeps to the bounds and the counts, and costs nothing at the budget's price.
func (f *filler) allows(e exchange) bool {
	gain, size, change := 0.0, 0.0, 0.0
	for _, move := range [2]model.Part{{Item: e.from, Amount: -1}, {Item: e.to, Amount: 1}} {
		if j := move.Item; j != model.NoItem {
			if !within(f.x.amount(j)+move.Amount, model.Range{Hi: f.UpperBound(j)}) {
				return false
			}
			q, charge := f.Values[j], float64(f.prices.Budget*f.Weights[j])
			gain, size, change = gain+float64(move.Amount*(q-charge)), size+math.Abs(q)+math.Abs(charge), change+move.Amount
		}
	}
	g := f.GroupOf(max(e.from, e.to))
	return math.Abs(gain) <= 4*blur*size && (change == 0 && f.GroupOf(e.from) == f.GroupOf(e.to) ||
		change != 0 && within(f.total+change, f.Total) && within(f.groups[g]+change, quota(&f.Model, g)))
}

func (f *filler) exchange(from, to int) exchange {
	e := exchange{from: from, to: to}
	if from != model.NoItem {
		e.shift = -f.Weights[from]
	}
	if to != model.NoItem {
		e.shift += f.Weights[to]
	}
	return e
}

func (f *filler) apply(e exchange) {
	if e.from != model.NoItem {
		f.move(e.from, -1)
	}
	if e.to != model.NoItem {
		f.move(e.to, 1)
	}
}

// listExchanges lists exchanges of which any set can be made, the finest first.
func (f *filler) listExchanges() []exchange {
	all := f.exchanges[:0]
	for i, j := range f.tied {
		next := f.tied[(i+1)%len(f.tied)]
		for _, e := range [...]exchange{f.exchange(j, next), f.exchange(next, j), f.exchange(j, model.NoItem), f.exchange(model.NoItem, j)} {
			if e.shift != 0 && f.allows(e) {
				all = append(all, e)
			}
		}
	}
	slices.SortFunc(all, func(a, b exchange) int { return cmp.Compare(math.Abs(a.shift), math.Abs(b.shift)) })
	f.exchanges = all[:0]
	used, spans, span := map[int]bool{}, map[int]model.Range{}, model.Range{Lo: f.total, Hi: f.total}
	for _, e := range all {
		if used[e.from] || used[e.to] {
			continue
		}
		if j := max(e.from, e.to); min(e.from, e.to) == model.NoItem {
			g, change := f.GroupOf(j), model.Range{Lo: -oneIf(j == e.from), Hi: oneIf(j == e.to)}
			group, total := plus(spans[g], change), plus(span, change)
			if r := quota(&f.Model, g); intersect(total, f.Total) != total || f.groups[g]+group.Lo < r.Lo || f.groups[g]+group.Hi > r.Hi {
				continue
			}
			spans[g], span = group, total
		}
		used[e.from], used[e.to], used[model.NoItem] = true, true, false
		f.exchanges = append(f.exchanges, e)
	}
	return f.exchanges
}
