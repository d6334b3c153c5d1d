package search

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/walk"
)

// solveDirectly solves a valid model by Newton steps over all its items. Those
// work in plain doubles, so the answer is checked; if it is not right to the last
// few bits of the values, the exact walk takes over.
func solveDirectly(ctx context.Context, m *model.Model, guess model.PriceRange) (model.Optimum, error) {
	n := newNewton(m)
	price, found, err := n.search(ctx, guess)
	if err != nil {
		return model.Optimum{}, err
	}
	switch found {
	case foundNoCount:
		return model.Optimum{Fault: model.TotalFault}, nil
	case foundEnd:
		return n.ledger.CloseAtVertex(price), nil
	case foundEdge:
		if o, ok := n.closeOnEdge(price); ok {
			return o, nil
		}
	}
	return walk.Solve(ctx, m)
}

// closeOnEdge finds the optimum between the light and the heavy vertex.
func (n *newton) closeOnEdge(chordPrice float64) (_ model.Optimum, ok bool) {
	l := &n.ledger
	dualThreshold := model.Score(l.Threshold.Point, chordPrice)
	l.Jump(n.light.full, n.light.threshold)
	mv, start, ok := l.Approach(n.heavy.full, n.heavy.threshold)
	if !ok || mv.To.X <= mv.From.X {
		return model.Optimum{}, false
	}
	o := l.CloseOnMove(&mv, start, model.Slope(mv.From.Point, mv.To.Point))
	if l.Separates(&o, &mv) {
		return o, true
	}
	// When many items lie on one line but for rounding, two neighbours give its
	// slope poorly and the long chord gives it well.
	o.Prices.Budget, o.Prices.Total = chordPrice, model.Score(mv.Anchor(), chordPrice)
	if math.Abs(dualThreshold-o.Prices.Total) <= model.ScoreNoise*math.Abs(mv.Anchor().Y) {
		o.Prices.Total = dualThreshold
	}
	return o, l.Separates(&o, &mv)
}
