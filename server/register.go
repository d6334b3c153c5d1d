// Package server serves Knapwalk's SolverService. [Register] adds the service to a
// grpc.Server of your own; [New] builds the complete server of `knapwalk serve`.
package server

import (
	"context"
	"log/slog"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/census"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/server/internal/service"
)

// An Option adjusts [Register].
type Option func(*registration)

type registration struct{ limits Limits }

// WithLimits replaces [DefaultLimits].
func WithLimits(l Limits) Option { return func(r *registration) { r.limits = l } }

// Register adds SolverService to registrar, whose own interceptors and options
// apply. That server reads the requests, so it also decides their greatest size
// (grpc.MaxRecvMsgSize is 4 MiB by default, about 260,000 items) and how long to
// wait for a peer: MaxMessageSize, MaxConnections, StallTimeout and IdleTimeout play
// no part. The other limits apply once a request is decoded, and one with a field
// that this version does not know is refused.
func Register(registrar grpc.ServiceRegistrar, options ...Option) {
	var r registration
	for _, apply := range options {
		apply(&r)
	}
	guard := limits.NewGuard(limits.Limits(r.limits))
	pb.RegisterSolverServiceServer(registrar, embedded{Solver: &service.Solver{
		Guard:   guard,
		Recover: func(ctx context.Context, value any) error { return service.Recovered(ctx, slog.Default(), value) },
	}})
}

// embedded does for a server of the caller's own what the gate does for ours: it checks
// a request's fields, and says whether to retry. A method that it lacks is unimplemented.
type embedded struct {
	pb.UnimplementedSolverServiceServer
	Solver *service.Solver
}

func (e embedded) Solve(ctx context.Context, req *pb.SolveRequest) (*pb.SolveResponse, error) {
	return checked(ctx, e.Solver.Guard, req, e.Solver.Solve)
}

func (e embedded) SolveBatch(ctx context.Context, req *pb.SolveBatchRequest) (*pb.SolveBatchResponse, error) {
	return checked(ctx, e.Solver.Guard, req, e.Solver.SolveBatch)
}

func (e embedded) Curve(ctx context.Context, req *pb.CurveRequest) (*pb.CurveResponse, error) {
	return checked(ctx, e.Solver.Guard, req, e.Solver.Curve)
}

func (e embedded) Trace(req *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
	_, err := checked(stream.Context(), e.Solver.Guard, req, func(context.Context, *pb.TraceRequest) (any, error) {
		return nil, e.Solver.Trace(req, stream)
	})
	return err
}

func checked[Request proto.Message, Response any](
	ctx context.Context, guard *limits.Guard, req Request, method func(context.Context, Request) (Response, error),
) (resp Response, err error) {
	if err = census.Decoded(req.ProtoReflect(), guard.CheckList); err == nil {
		resp, err = method(ctx, req)
	} else if _, ok := status.FromError(err); !ok {
		err = status.Error(codes.InvalidArgument, "malformed request: "+err.Error())
	}
	if advice := limits.RetryAdvice(err); advice != nil {
		_ = grpc.SetTrailer(ctx, advice) // fails only where no gRPC call lies behind ctx
	}
	return resp, err
}
