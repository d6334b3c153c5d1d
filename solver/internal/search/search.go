// Package search solves a model by searching for its prices, in expected linear time.
package search

import (
	"context"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/walk"
)

// Solve returns a basic optimum of m, with the prices that prove it. The error is that of
// ctx or, if an item's numbers or its index of a group are not valid, model.ErrBadNumber.
func Solve(ctx context.Context, m *model.Model) (model.Optimum, error) {
	return defaultStrategy.solveAny(ctx, m)
}

// solveAny arranges and rescales m for solve, and undoes both for the answer.
func (st *strategy) solveAny(ctx context.Context, m *model.Model) (model.Optimum, error) {
	own := *m
	order, ok := own.Arrange()
	if !ok || len(own.Quotas) > 0 && !own.IsValid() {
		return model.Optimum{}, model.ErrBadNumber
	}
	units := rescale(&own)
	o, err := st.solve(ctx, &own, guessPrice(&own))
	if err != nil {
		return model.Optimum{}, err
	}
	if len(own.Quotas) > 0 && o.Full != nil && o.Prices.Groups == nil {
		o.Prices.Groups = priceGroups(own, &o)
	}
	if !units.restore(&o) {
		original := *m
		return walk.Solve(ctx, &original)
	}
	order.Restore(&o)
	return o, nil
}

// priceGroups takes a copy, so that a model without groups need not be on the heap.
func priceGroups(m model.Model, o *model.Optimum) []float64 {
	return m.GroupPrices(o.Choice, o.Prices.Budget, o.Prices.Total)
}
