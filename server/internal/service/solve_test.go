package service

import (
	"context"
	"log/slog"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

func TestAPanicFailsOnlyItsEntry(t *testing.T) {
	s := &Solver{Recover: func(ctx context.Context, value any) error {
		return Recovered(ctx, slog.New(slog.DiscardHandler), value)
	}}
	j := new(job)
	if s.runOne(t.Context(), j, func(*job) { panic("inner state") }); status.Code(j.err) != codes.Internal {
		t.Errorf("got %v", j.err)
	}
}

func TestAnEasySearchDoesNotHoldItsWholeMemoryLimit(t *testing.T) {
	s := &Solver{Guard: limits.NewGuard(limits.Limits{})}
	ctx, _, cancel := s.Guard.Begin(t.Context(), limits.Solving)
	defer cancel()
	resp, err := s.Solve(ctx, &pb.SolveRequest{Problem: &pb.Problem{
		Values: []float64{2, 8, 7, 10}, Weights: []float64{2, 3, 5, 6}, Budget: new(8.5), Count: new(2.0), WholeItems: true,
	}})
	if held := s.Guard.Memory.Held(); resp.GetSolution().GetObjective() != 15 || held < trialMemory || held > 2*trialMemory {
		t.Errorf("got %v, %v, holding %d bytes", resp, err, held)
	}
}
