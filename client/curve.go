package client

import (
	"context"
	"math"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// Points are points of a value curve, as three lists of one length.
type Points struct {
	Budgets    []float64
	Objectives []float64 // NaN at a budget below MinBudget
	Prices     []float64 // slope of the curve just above each budget; NaN likewise
	MinBudget  float64   // the least budget that works

	// If no budget works the lists are empty, and these say why, as in a [solver.Solution].
	Cause      solver.Cause
	CauseGroup int
}

// Curve returns the vertices of p's value curve: those of [solver.Curve.Thin], or
// all of them if maxPoints is 0. The budget of p plays no part.
func (c *Client) Curve(ctx context.Context, p solver.Problem, maxPoints int) (Points, error) {
	if maxPoints < 0 {
		return Points{}, &solver.InputError{Field: "max_points", Index: -1, Reason: "is negative"}
	}
	return c.curve(ctx, p, &pb.CurveRequest{MaxPoints: uint32(min(maxPoints, math.MaxInt32))})
}

// CurveAt returns p's value curve at each of the budgets, from one upload and one walk.
func (c *Client) CurveAt(ctx context.Context, p solver.Problem, budgets []float64) (Points, error) {
	if len(budgets) == 0 {
		return Points{}, &solver.InputError{Field: "budgets", Index: -1, Reason: "there are none"}
	}
	return c.curve(ctx, p, &pb.CurveRequest{Budgets: budgets})
}

func (c *Client) curve(ctx context.Context, p solver.Problem, request *pb.CurveRequest) (Points, error) {
	request.Problem = wire.ProblemToProto(withoutNames(p))
	m, err := callUnary(ctx, c.rpc.Curve, request)
	if err == nil {
		err = checkCurve(m, len(request.GetBudgets()), p)
	}
	if err != nil {
		return Points{}, c.callError(ctx, err)
	}
	return Points{
		Budgets: m.GetBudgets(), Objectives: m.GetObjectives(), Prices: m.GetPrices(), MinBudget: m.GetMinBudget(),
		Cause: solver.Cause(m.GetCause()), CauseGroup: int(m.GetCauseGroup()),
	}, nil
}
