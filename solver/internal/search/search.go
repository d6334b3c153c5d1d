// Package search solves a model by searching for its prices, in expected linear time.
package search

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/walk"
)

// Solve returns a basic optimum of m, with the prices that prove it. The error is
// that of ctx or, if the items' numbers are not valid, model.ErrBadNumber.
func Solve(ctx context.Context, m *model.Model) (model.Optimum, error) {
	if len(m.Quotas) > 0 {
		return solveGrouped(ctx, m)
	}
	return defaultStrategy.solveScaled(ctx, m)
}

func (st *strategy) solveScaled(ctx context.Context, m *model.Model) (model.Optimum, error) {
	scaled := *m
	units := rescale(&scaled)
	o, err := st.solve(ctx, &scaled, guessPrice(&scaled))
	if err == nil && !units.restore(&o) {
		return walk.Solve(ctx, m)
	}
	if o.Full != nil {
		o.Full.Remove(m.Slack())
	}
	return o, err
}

func solveGrouped(ctx context.Context, m *model.Model) (model.Optimum, error) {
	less := func(r model.Range, held float64) grouped.Range {
		return grouped.Range{Lo: max(r.Lo-held, 0), Hi: r.Hi - held}
	}
	p := grouped.Problem{
		Values: m.Values, Weights: m.Weights, Upper: m.Upper, Group: m.Group, Total: less(m.Total, m.Fixed.Amount),
		Budget: m.Budget - m.Fixed.Weight, Minimize: m.Minimize, Tolerance: m.Tolerance,
	}
	for g, quota := range m.Quotas {
		p.Quotas = append(p.Quotas, less(quota, m.HeldBy(g)))
	}
	r, err := grouped.Solve(ctx, &p)
	if err != nil || r.Fault > grouped.BudgetFault {
		return model.Optimum{Fault: model.Fault(r.Fault), Culprit: r.Culprit}, err
	}
	o := m.OptimumOf(r.Amounts)
	o.Fault, o.Rise, o.Fall, o.Prices = model.Fault(r.Fault), r.Rise, r.Fall, model.Prices(r.Prices)
	sign := m.Sign()
	if o.Prices.Budget *= sign; o.Fault == model.BudgetFault {
		sign, o.Prices.Budget = -1, math.Inf(1)
	}
	o.Prices.Total *= sign
	for g := range o.Prices.Groups {
		o.Prices.Groups[g] *= sign
	}
	return o, nil
}
