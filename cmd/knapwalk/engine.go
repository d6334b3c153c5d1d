package main

import (
	"context"

	"github.com/knapwalk/knapwalk/client"
	"github.com/knapwalk/knapwalk/internal/curve"
	"github.com/knapwalk/knapwalk/solver"
)

// engine does the work, in this process or on a server.
type engine interface {
	Solve(context.Context, solver.Problem, ...solver.Option) (solver.Solution, error)
	Trace(context.Context, solver.Problem, func(solver.Pivot) error, ...solver.Option) (solver.Solution, error)
	CurvePoints(ctx context.Context, p solver.Problem, budgets []float64, maxPoints int) (curve.Answer, error)
	Close() error
}

type inProcess struct{}

func (inProcess) Solve(ctx context.Context, p solver.Problem, options ...solver.Option) (solver.Solution, error) {
	return solver.Solve(ctx, p, options...)
}

func (inProcess) Trace(ctx context.Context, p solver.Problem, visit func(solver.Pivot) error, options ...solver.Option) (solver.Solution, error) {
	return solver.Trace(ctx, p, visit, options...)
}

func (inProcess) CurvePoints(ctx context.Context, p solver.Problem, budgets []float64, maxPoints int) (curve.Answer, error) {
	return curve.Pick(ctx, p, budgets, maxPoints)
}

func (inProcess) Close() error { return nil }

type onServer struct{ *client.Client }

func (s onServer) CurvePoints(ctx context.Context, p solver.Problem, budgets []float64, maxPoints int) (curve.Answer, error) {
	if len(budgets) > 0 {
		points, err := s.CurveAt(ctx, p, budgets)
		return curve.Answer(points), err
	}
	points, err := s.Curve(ctx, p, maxPoints)
	return curve.Answer(points), err
}
