// Package service implements SolverService.
package service

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// Solver serves SolverService within the limits of its Guard.
type Solver struct {
	pb.UnimplementedSolverServiceServer
	Guard *limits.Guard
	// Recover turns a panic while solving a problem into that problem's error.
	Recover func(ctx context.Context, value any) error
}

// begin returns the call's account. The complete server opens it before it reads
// the request; on any other grpc.Server it is opened here.
func (s *Solver) begin(ctx context.Context, use limits.Use) (_ context.Context, _ *limits.Call, end func()) {
	if call := limits.CallFrom(ctx); call != nil {
		return ctx, call, func() {}
	}
	ctx, call, cancel := s.Guard.Begin(ctx, use)
	return ctx, call, func() { cancel(); call.Release() }
}

func (s *Solver) admit(ctx context.Context, call *limits.Call, w limits.Work) error {
	if err := s.Guard.CheckList("values", w.Items); err != nil {
		return err
	}
	if err := s.Guard.CheckList("groups", w.Groups); err != nil {
		return err
	}
	if err := call.Reserve(ctx, w); err != nil {
		return err
	}
	call.Items = w.Items
	return nil
}

// toStatus converts an error of the solver, or of a stream.
func toStatus(ctx context.Context, err error) error {
	if input, ok := errors.AsType[*solver.InputError](err); ok {
		return wire.InputErrorToStatus(input).Err()
	}
	if limit, ok := errors.AsType[*solver.LimitError](err); ok {
		return wire.LimitErrorToStatus(limit).Err()
	}
	if _, ok := status.FromError(err); ok {
		return err
	}
	if ctx.Err() != nil {
		return limits.Ended(ctx)
	}
	return status.Error(codes.Internal, err.Error())
}

// Recovered logs a panic with its stack, and returns an error that shows the caller neither.
func Recovered(ctx context.Context, log *slog.Logger, value any) error {
	log.ErrorContext(ctx, "panic", "value", fmt.Sprint(value), "stack", string(debug.Stack()))
	return status.Error(codes.Internal, "internal error; the server's log has the cause")
}
