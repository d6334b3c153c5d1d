package server_test

import (
	"context"
	"fmt"
	"net"
	"os"

	"google.golang.org/grpc"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// asBare, set to solving or idle, makes the test binary a server for benchmarks to compare with.
const asBare = "RUN_AS_BARE_SERVER"

func serveBare(kind string) error {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	bare := grpc.NewServer()
	pb.RegisterSolverServiceServer(bare, bareService{idle: kind == "idle"})
	fmt.Fprintf(os.Stderr, "{\"grpc_addr\": %q}\n", l.Addr())
	return bare.Serve(l)
}

// bareService has no limits, metrics or log. If idle, it does not even solve.
type bareService struct {
	pb.UnimplementedSolverServiceServer
	idle bool
}

func (s bareService) Solve(ctx context.Context, req *pb.SolveRequest) (*pb.SolveResponse, error) {
	if s.idle {
		return new(pb.SolveResponse), nil
	}
	p, options, err := wire.SolveRequestFromProto(req)
	if err != nil {
		return nil, err
	}
	solution, err := solver.Solve(ctx, p, options...)
	return &pb.SolveResponse{Solution: wire.SolutionToProto(p, solution, false)}, err
}
