// Package server serves Knapwalk's SolverService. [Register] adds the service to a
// grpc.Server of your own; [New] builds the complete server of `knapwalk serve`.
package server

import (
	"context"
	"log/slog"

	"google.golang.org/grpc"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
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
// wait for a peer: MaxMessageSize, StallTimeout and IdleTimeout play no part. The
// other limits apply once a request is decoded.
func Register(registrar grpc.ServiceRegistrar, options ...Option) {
	var r registration
	for _, apply := range options {
		apply(&r)
	}
	guard := limits.NewGuard(limits.Limits(r.limits))
	pb.RegisterSolverServiceServer(registrar, &service.Solver{
		Guard:   guard,
		Recover: func(ctx context.Context, value any) error { return service.Recovered(ctx, slog.Default(), value) },
	})
}
