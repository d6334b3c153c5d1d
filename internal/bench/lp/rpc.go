package main

import (
	"context"
	"io"
	"log/slog"
	"math"
	"net"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/knapwalk/knapwalk/client"
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server"
	"github.com/knapwalk/knapwalk/solver"
)

// idleService receives a request and does nothing with it.
type idleService struct {
	pb.UnimplementedSolverServiceServer
}

func (idleService) Solve(context.Context, *pb.SolveRequest) (*pb.SolveResponse, error) {
	return &pb.SolveResponse{}, nil
}

// measureRPC compares the complete server, called through client/, with a bare
// gRPC server called through the generated stub. Both are on loopback in this process.
func (r *results) measureRPC() {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	listen := func() net.Listener { return must(net.Listen("tcp", "127.0.0.1:0")) }

	complete, completeAt := must(server.New(server.Config{Logger: slog.New(slog.NewJSONHandler(io.Discard, nil))})), listen()
	go func() { check(complete.Serve(ctx, completeAt, nil)) }()
	c := must(client.New(completeAt.Addr().String()))
	defer c.Close()

	bare, bareAt := grpc.NewServer(grpc.MaxRecvMsgSize(math.MaxInt32)), listen()
	pb.RegisterSolverServiceServer(bare, idleService{})
	go func() { check(bare.Serve(bareAt)) }()
	defer bare.Stop()
	conn := must(grpc.NewClient(bareAt.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials())))
	defer conn.Close()

	p := families.Uniform.New(large, *seed)
	var s solver.Solution
	times := measure.Medians(41,
		func() { s = must(c.Solve(ctx, p)) },
		func() { must(pb.NewSolverServiceClient(conn).Solve(ctx, wire.SolveRequestToProto(p, nil))) })
	verifyOptimum(p, s)
	r.atMost("Solve RPC, n = 10⁶", times[0], times[0]/times[1], 2, " × a handler that does nothing")

	times = measure.Medians(5, func() { s, _ = walkToEnd(c.Trace, p) }, func() { walkToEnd(solver.Trace, p) })
	verifyCurveEnd(p, s)
	r.atMost("Trace RPC with deltas, n = 10⁶", times[0], times[0]/times[1], 2, " × the walk in process")
}
