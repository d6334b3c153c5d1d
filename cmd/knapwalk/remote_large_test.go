package main

import (
	"errors"
	"io"
	"math"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// Bare stubs, with gRPC's default receive limit of 4 MiB, stand for a client in any language.
func TestRemoteMillionItemsFitTheDefaultReceiveLimit(t *testing.T) {
	t.Parallel()
	conn, err := grpc.NewClient(startServing(t, nil).GRPCAddr, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	rpc := pb.NewSolverServiceClient(conn)

	// Choosing nearly every item gives the longest J, and so the largest messages.
	p := families.Uniform.New(1_000_000, 1)
	p.Count, p.Budget = solver.Exactly(990_000.5), 499*990_000
	problem := wire.ProblemToProto(p)
	wantProven := func(m *pb.Solution) {
		t.Helper()
		if err := solver.Verify(p, wire.SolutionFromProto(m)); err != nil || len(m.GetFull()) < 989_000 {
			t.Errorf("a solution of %d bytes with %d full items: %v", proto.Size(m), len(m.GetFull()), err)
		}
	}

	solved, err := rpc.Solve(t.Context(), &pb.SolveRequest{Problem: problem})
	if err != nil {
		t.Fatal(err)
	}
	wantProven(solved.GetSolution())

	stream, err := rpc.Trace(t.Context(), &pb.TraceRequest{Problem: problem, DeltasOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	var last *pb.TraceResponse
	pivots := 0
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		last, pivots = response, pivots+len(response.GetPivots())
	}
	if wantProven(last.GetSolution()); pivots < 1000 {
		t.Errorf("the walk had only %d pivots", pivots)
	}

	// Dense amounts cannot fit, and raising the limit is the documented cure.
	dense := &pb.SolveRequest{Problem: problem, IncludeAmounts: true}
	if _, err := rpc.Solve(t.Context(), dense); status.Code(err) != codes.ResourceExhausted {
		t.Errorf("dense amounts gave %v, so the default limit is not in force", err)
	}
	solved, err = rpc.Solve(t.Context(), dense, grpc.MaxCallRecvMsgSize(math.MaxInt32))
	if err != nil || len(solved.GetSolution().GetAmounts()) != len(p.Values) {
		t.Errorf("with a raised limit: %v", err)
	}
}
