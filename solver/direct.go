package solver

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// solveDirectly solves a valid model by Newton steps over all its items. Those
// work in plain doubles, so the answer is checked; if it is not right to the last
// few bits of the values, the exact walk takes over.
func solveDirectly(ctx context.Context, m *model, guess priceRange) (optimum, error) {
	n := newNewton(m)
	price, found, err := n.search(ctx, guess)
	if err != nil {
		return optimum{}, err
	}
	switch found {
	case foundNoCount:
		return optimum{cause: CauseCount}, nil
	case foundEnd:
		return n.ledger.closeAtVertex(price), nil
	case foundEdge:
		if o, ok := n.closeOnEdge(price); ok {
			return o, nil
		}
	}
	return walkModel(ctx, *m, walkByWindows, nil)
}

// closeOnEdge finds the optimum between the light and the heavy vertex.
func (n *newton) closeOnEdge(chordPrice float64) (_ optimum, ok bool) {
	l := &n.ledger
	dualThreshold := score(l.threshold.Point, chordPrice)
	l.jump(n.light.full, n.light.threshold)
	mv, start, ok := l.approach(n.heavy.full, n.heavy.threshold)
	if !ok || mv.to.X <= mv.from.X {
		return optimum{}, false
	}
	o := l.closeOnMove(&mv, start, slope(mv.from.Point, mv.to.Point))
	if l.separates(&o, &mv) {
		return o, true
	}
	// When many items lie on one line but for rounding, two neighbours give its
	// slope poorly and the long chord gives it well.
	o.budgetPrice, o.countPrice = chordPrice, score(mv.anchor(), chordPrice)
	if math.Abs(dualThreshold-o.countPrice) <= scoreNoise*math.Abs(mv.anchor().Y) {
		o.countPrice = dualThreshold
	}
	return o, l.separates(&o, &mv)
}

// approach moves toward the target vertex, one exchange at a time, until one
// passes the budget. It returns that move and how its start fitted. Every item
// that changes lies on the edge's line, so the order does not matter.
func (l *ledger) approach(target bitset.Set, last int) (mv move, start fit, ok bool) {
	// The target's threshold is the only item that may end in part, so it goes last.
	next := func(in, without bitset.Set, from int) int {
		j := in.NextWithout(without, from)
		for j == last || j == l.threshold.index {
			j = in.NextWithout(without, j+1)
		}
		return j
	}
	giver, taker := next(l.full, target, 0), next(target, l.full, 0)
	for start = l.fit(); ; {
		at := l.threshold.index
		takes := target.Has(at) || at == last && taker < 0
		switch {
		case takes && giver >= 0:
			mv.from, mv.to = l.item(giver), l.threshold
			giver = next(l.full, target, giver+1)
		case !takes && taker >= 0:
			mv.from, mv.to = l.threshold, l.item(taker)
			taker = next(target, l.full, taker+1)
		case at == last || takes != l.full.Has(last):
			return mv, start, false
		case takes:
			mv.from, mv.to = l.item(last), l.threshold
		default:
			mv.from, mv.to = l.threshold, l.item(last)
		}
		l.exchange(&mv)
		now := l.fit()
		if now == overBudget {
			return mv, start, true
		}
		start = now
	}
}

// scoreNoise is how far, relative to the values at hand, an item may lie on the
// wrong side of the line. Rounding alone puts it a few 1e-16 off.
const scoreNoise = Tolerance / 16

// separates reports whether the line of o's budget price through the end of mv
// has the full items above it, the empty ones below and mv on it. Distances are
// measured from that end, so an offset common to all weights costs no precision.
func (l *ledger) separates(o *optimum, mv *move) bool {
	anchor, price := mv.anchor(), o.budgetPrice
	if !isSafePrice(price) {
		return false
	}
	scale := 0.0
	if count := l.count.Value(); count > 0 {
		scale = min(math.Abs(o.value)/count, math.Abs(anchor.Y)+math.Abs(o.countPrice))
	}
	height := func(p exact.Point) float64 { return (p.Y - anchor.Y) - float64(price*(p.X-anchor.X)) }
	beyondNoise := func(p exact.Point, distance float64) bool { return distance > scoreNoise*(math.Abs(p.Y)+scale) }
	for _, end := range [2]exact.Point{mv.from.Point, mv.to.Point} {
		if beyondNoise(end, math.Abs(height(end))) {
			return false
		}
	}
	floor := scoreNoise * scale
	if l.hasRange() && (o.full.Has(l.slack()) && o.countPrice > floor || !o.full.Has(l.slack()) && o.countPrice < -floor) {
		return false
	}
	for j, a := range l.weights {
		p := exact.Point{X: a, Y: l.sign * l.values[j]}
		// The height, negated for a full item, without a branch.
		wrongSide := math.Float64frombits(math.Float64bits(height(p)) ^ o.full[j>>6]>>(j&63)<<63)
		if wrongSide > floor && beyondNoise(p, wrongSide) && l.bound(j) > 0 {
			return false
		}
	}
	return true
}
