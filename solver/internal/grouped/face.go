package grouped

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// A face is the smallest part of a model that holds two of its vertices: every
// bound and count that both meet with equality is fixed.
type face struct {
	model
	groupSource  []int // each group's index in the parent
	light, heavy *vertex
	dimension    int
}

// differences counts the items on which a and b differ.
func differences(a, b *vertex) int {
	n := 0
	for i, x := range a.x {
		if math.Float64bits(x) != math.Float64bits(b.x[i]) {
			n++
		}
	}
	return n
}

func (m *model) face(light, heavy *vertex) *face {
	size := differences(light, heavy) + 2
	groups := min(size, len(m.groups))
	f := &face{
		model: model{
			items: make([]item, 0, size), source: make([]int32, 0, size), groups: make([]group, 0, groups),
			size:  m.size,
			slack: m.slack, dust: m.dust, round: m.round, priceShift: m.priceShift, rise: NoItem, fall: NoItem,
		},
		groupSource: make([]int, 0, groups),
		light:       &vertex{x: make([]float64, 0, size), price: light.price},
		heavy:       &vertex{x: make([]float64, 0, size), price: heavy.price},
	}
	var weight, total exact.Compensated
	weight.Add(-m.budget)
	total.Add(m.total.held)
	anyLoose := false
	for g, gr := range m.groups {
		start := len(f.items)
		var held exact.Compensated
		fix := func(i int) {
			w := float64(m.items[i].weight * light.x[i])
			weight.Add(w)
			held.Add(light.x[i])
			f.size += math.Abs(w)
		}
		for i := gr.start; i < gr.end; i++ {
			if x := light.x[i]; x == heavy.x[i] && min(math.Float64bits(x), math.Float64bits(m.items[i].upper-x)) == 0 {
				fix(i)
				continue
			}
			f.items, f.source = append(f.items, m.items[i]), append(f.source, int32(i))
		}
		q, loose := m.narrow(gr.quota, light.totals[g], heavy.totals[g], f.items[start:])
		if !loose && len(f.items) == start+1 { // the count fixes this one item
			fix(int(f.source[start]))
			f.items, f.source = f.items[:start], f.source[:start]
		}
		total.Add(held.Value())
		if len(f.items) == start {
			continue
		}
		q.held += held.Value()
		f.groups, f.groupSource = append(f.groups, group{q, start, len(f.items)}), append(f.groupSource, g)
		if anyLoose = anyLoose || loose; !loose {
			f.dimension--
		}
	}
	last := len(m.groups)
	q, loose := m.narrow(m.total, light.totals[last], heavy.totals[last], f.items)
	f.total, f.budget = quota{q.Range, total.Value()}, -weight.Value()
	if f.dimension += len(f.items); anyLoose && !loose {
		f.dimension--
	}
	f.project(light, f.light)
	f.project(heavy, f.heavy)
	return f
}

// narrow makes q exact if both totals stand at the same end of it. If the items
// that can move are too small for q to notice, it lifts q instead.
func (m *model) narrow(q quota, a, b float64, items []item) (_ quota, loose bool) {
	dust := m.dust * a
	for i := 0; i < len(items) && dust >= 0; i++ {
		dust -= items[i].upper
	}
	if dust >= 0 {
		return quota{Free, q.held}, true
	}
	fall, rise := m.moves(q, a, b)
	if !fall {
		q.Hi = q.Lo
	} else if !rise {
		q.Lo = q.Hi
	}
	return q, q.Lo != q.Hi
}

// project copies the parent's vertex from to the face's vertex to.
func (f *face) project(from, to *vertex) {
	for _, i := range f.source {
		to.x = append(to.x, from.x[i])
	}
	to.totals = make([]float64, len(f.groups)+1)
	for g, source := range f.groupSource {
		to.totals[g] = from.totals[source]
	}
	to.totals[len(f.groups)] = from.totals[len(from.totals)-1]
	to.excess, to.size = from.excess, from.size
}

// exchange swaps what the face's vertex own and the parent's vertex other say
// about the face. A second call undoes the first.
func (f *face) exchange(own, other *vertex) {
	swap := func(a, b *float64) { *a, *b = *b, *a }
	for k, i := range f.source {
		swap(&own.x[k], &other.x[i])
	}
	for g, source := range f.groupSource {
		swap(&own.totals[g], &other.totals[source])
	}
	swap(&own.totals[len(f.groups)], &other.totals[len(other.totals)-1])
	swap(&own.excess, &other.excess)
	swap(&own.size, &other.size)
}

// maxHalvings ends meetBudget if chance should never shrink a face. The answer is
// then optimal, but has more fractions than it needs.
const maxHalvings = 500

// meetBudget moves light to a basic point that spends the budget. Every point of
// the face of light and heavy is best at one price, so any vertex of it may
// replace one of the two. An arbitrary one halves the face, down to an edge.
func (m *model) meetBudget(ctx context.Context, light, heavy *vertex, depth uint64) error {
	if err := ctx.Err(); err != nil || light.excess >= -m.slack*light.size {
		return err
	}
	f := m.face(light, heavy)
	if f.dimension <= 1 || depth == maxHalvings {
		f.interpolate()
	} else {
		if v := f.greedy(f.byChance(depth), nil); f.fits(v) {
			f.light = v
		} else {
			f.heavy = v
		}
		if err := f.meetBudget(ctx, f.light, f.heavy, depth+1); err != nil {
			return err
		}
	}
	f.exchange(f.light, light)
	m.rise, m.fall = f.origin(f.rise), f.origin(f.fall)
	return nil
}

// interpolate moves f.light towards f.heavy until it spends the budget.
func (f *face) interpolate() {
	// From the end that is nearer to the budget, less is lost to cancellation.
	near, far := f.light, f.heavy
	if far.excess < -near.excess {
		near, far = far, near
	}
	_, weight, step := f.difference(near, far)
	if weight == 0 || f.round && f.dimension > 1 {
		return
	}
	amount := max(0, min(-near.excess/weight, step))
	if f.round && near == f.light {
		amount = math.Floor(amount)
	} else if f.round {
		amount = math.Ceil(amount)
	}
	for i, x := range near.x {
		if f.heavy.x[i] > f.light.x[i] {
			f.rise = i
		} else {
			f.fall = i
		}
		f.light.x[i] = max(0, min(x+float64((far.x[i]-x)/step*amount), f.items[i].upper))
	}
}

// difference returns the value and weight that the move from a to b adds, for
// each unit of step, its largest change in an amount.
func (m *model) difference(a, b *vertex) (value, weight, step float64) {
	var largest uint64
	for i, x := range a.x {
		largest = max(largest, math.Float64bits(math.Abs(b.x[i]-x)))
	}
	if step = math.Float64frombits(largest); step == 0 {
		return 0, 0, 0
	}
	var values, weights exact.Compensated
	for i, it := range m.items {
		d := (b.x[i] - a.x[i]) / step
		values.Add(float64(d * it.value))
		weights.Add(float64(d * it.weight))
	}
	return values.Value(), weights.Value(), step
}
