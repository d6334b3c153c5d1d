package service

import (
	"context"
	"log/slog"
	"testing"

	"google.golang.org/grpc/codes"

	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/solver"
)

func TestAPanicFailsOnlyItsEntry(t *testing.T) {
	s := &Solver{Recover: func(ctx context.Context, value any) error {
		return Recovered(ctx, slog.New(slog.DiscardHandler), value)
	}}
	j := job{
		problem: solver.Problem{Values: []float64{1}, Weights: []float64{1}, Count: solver.AtLeast(0)},
		options: []solver.Option{func(*settings.Settings) { panic("inner state") }},
	}
	if failure := s.solveEntry(t.Context(), j, false).GetFailure(); codes.Code(failure.GetCode()) != codes.Internal {
		t.Errorf("got %v", failure)
	}
}
