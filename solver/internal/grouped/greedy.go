package grouped

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// A ranking fills p with the pieces of the items from start on.
type ranking func(p []piece, start int)

// byScore ranks the items by q − price·a.
func (m *model) byScore(price float64) ranking {
	perValue, perWeight := m.direction(price)
	return func(p []piece, start int) {
		for k, it := range m.items[start : start+len(p)] {
			p[k] = piece{rankOf(it.score(perValue, perWeight)), uint64(start + k), it.upper}
		}
	}
}

// byChance ranks the items in an arbitrary order, with scores of both signs.
func (m *model) byChance(seed uint64) ranking {
	return func(p []piece, start int) {
		for k, it := range m.items[start : start+len(p)] {
			p[k] = piece{scramble(seed<<32 + uint64(start+k)), uint64(start + k), it.upper}
		}
	}
}

// The conversions forbid fused operations, so that all processors agree.
func (it item) score(perValue, perWeight float64) float64 {
	return float64(perValue*it.value) - float64(perWeight*it.weight)
}

// greedy returns the vertex with the highest total score, in v if that is not nil.
// Each group meets its minimum from its own best items and offers the next ones,
// up to its maximum. Of all offers the total takes those that score above 0,
// or as many more or fewer as it must.
func (m *model) greedy(rank ranking, v *vertex) *vertex {
	if v == nil {
		v = m.newVertex()
	} else {
		clear(v.x)
	}
	if m.pieces == nil {
		m.pieces = make([]piece, 0, m.likelyPieces())
	}
	var taken exact.Compensated
	taken.Add(m.total.held)
	offers := m.pieces[:0]
	for _, gr := range m.groups {
		offers = slices.Grow(offers, gr.end-gr.start)
		p := offers[len(offers):][:gr.end-gr.start]
		rank(p, gr.start)
		least := max(gr.Lo-gr.held, 0)
		if least > 0 {
			p = m.accept(v, p, least, m.dust*gr.Lo)
			taken.Add(least)
		}
		if gr.Hi == gr.Lo {
			continue
		}
		full, part := take(p, gr.Hi-gr.held-least, m.dust*gr.Hi)
		if part > 0 {
			p[full].amount = part
			full++
		}
		offers = append(offers, p[:full]...)
	}
	m.pieces = offers
	least, most := m.total.Lo-taken.Value(), m.total.Hi-taken.Value()
	if least == most {
		m.accept(v, offers, least, m.dust*m.total.Lo)
	} else {
		k := gather(offers, piece{rank: zeroRank})
		if gain := amountOf(offers[:k]); gain < least {
			m.accept(v, offers[k:], least-gain, m.dust*m.total.Lo)
			most = Free.Hi
		}
		m.accept(v, offers[:k], most, m.dust*m.total.Hi)
	}
	m.measure(v)
	return v
}

// likelyPieces returns the most pieces that greedy holds at once, if no bound is below 1.
func (m *model) likelyPieces() int {
	offers, largest := 0, 0
	for _, gr := range m.groups {
		size := gr.end - gr.start
		offers, largest = offers+int(min(math.Ceil(gr.Hi-gr.Lo), float64(size))), max(largest, size)
	}
	return min(offers+largest, len(m.items))
}

// accept adds the best pieces of p to v, up to need, and returns what is left of p.
func (m *model) accept(v *vertex, p []piece, need, dust float64) []piece {
	full, part := take(p, need, dust)
	for _, pc := range p[:full] {
		x := &v.x[pc.item]
		if *x != 0 && pc.amount == m.items[pc.item].upper-*x {
			*x = m.items[pc.item].upper // the sum of its two pieces might be rounded
		} else {
			*x += pc.amount
		}
	}
	if part > 0 {
		v.x[p[full].item] += part
		p[full].amount -= part
	}
	return p[full:]
}

// chooseWeightless chooses again, by value, among the items of v that weigh nothing.
// At a price above 2^headroom their scores may have underflowed.
func (m *model) chooseWeightless(v *vertex) {
	rest := &model{dust: m.dust}
	var total exact.Compensated
	for _, gr := range m.groups {
		var held exact.Compensated
		start := len(rest.items)
		for i := gr.start; i < gr.end; i++ {
			if m.items[i].weight == 0 {
				rest.items, rest.source = append(rest.items, m.items[i]), append(rest.source, int32(i))
			} else {
				held.Add(v.x[i])
			}
		}
		total.Add(held.Value())
		if len(rest.items) > start {
			rest.groups = append(rest.groups, group{quota{gr.Range, held.Value()}, start, len(rest.items)})
		}
	}
	rest.total = quota{m.total.Range, total.Value()}
	for k, x := range rest.greedy(rest.byScore(0), nil).x {
		v.x[rest.source[k]] = x
	}
}
