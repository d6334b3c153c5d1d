package service

import (
	"context"
	"math"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/curve"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Curve implements pb.SolverServiceServer.
func (s *Solver) Curve(ctx context.Context, req *pb.CurveRequest) (*pb.CurveResponse, error) {
	ctx, call, end := s.begin(ctx, limits.Solving)
	defer end()
	p, err := wire.ProblemFromProto(req.GetProblem(), true)
	if err != nil {
		return nil, toStatus(ctx, err)
	}
	if err := s.Guard.CheckList("budgets", len(req.GetBudgets())); err != nil {
		return nil, err
	}
	n, maxPoints := len(p.Values), int(min(req.GetMaxPoints(), math.MaxInt32))
	work := limits.Work{Items: n, Groups: len(p.Groups), Extra: int64(n)*bytesPerCurveItem + int64(len(req.GetBudgets()))*bytesPerPoint}
	if err := s.admit(ctx, call, work); err != nil {
		return nil, err
	}
	points, err := curve.Pick(ctx, p, req.GetBudgets(), maxPoints)
	if err != nil {
		return nil, toStatus(ctx, err)
	}
	// Only now is the answer's length known. The walk's memory is free to hold it.
	work.Extra = max(work.Extra, int64(len(points.Budgets))*bytesPerPoint)
	if err := call.Reserve(ctx, work); err != nil {
		return nil, err
	}
	return points.Proto(), nil
}
