package client_test

import (
	"context"
	"net"
	"testing"

	"go.uber.org/goleak"
	"google.golang.org/grpc"

	"github.com/knapwalk/knapwalk/client"
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var paper = solver.Problem{
	Values:  []float64{2, 8, 7, 10, 5, 11},
	Weights: []float64{2, 3, 5, 5, 6, 7},
	Budget:  9.5,
	Count:   solver.Exactly(1.6),
}

func ignore(solver.Pivot) error { return nil }

// listen serves s on a free loopback port until the test ends.
func listen(t testing.TB, s *grpc.Server) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = s.Serve(listener) }()
	t.Cleanup(s.Stop)
	return listener.Addr().String()
}

func connect(t testing.TB, target string) *client.Client {
	t.Helper()
	c, err := client.New(target)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c
}

// fake is a server that answers as the test scripts it.
type fake struct {
	pb.UnimplementedSolverServiceServer
	solve func(context.Context) (*pb.Solution, error)
	trace func(*pb.TraceRequest, pb.SolverService_TraceServer) error
	batch *pb.SolveBatchResponse
}

func (f *fake) Solve(ctx context.Context, _ *pb.SolveRequest) (*pb.SolveResponse, error) {
	s, err := f.solve(ctx)
	return &pb.SolveResponse{Solution: s}, err
}

func (f *fake) Trace(request *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
	return f.trace(request, stream)
}

func (f *fake) SolveBatch(context.Context, *pb.SolveBatchRequest) (*pb.SolveBatchResponse, error) {
	return f.batch, nil
}

func (f *fake) start(t *testing.T) string {
	s := grpc.NewServer()
	pb.RegisterSolverServiceServer(s, f)
	return listen(t, s)
}

var optimal = &pb.Solution{Status: pb.Status_STATUS_OPTIMAL}

func events(list ...*pb.PivotEvent) *pb.TraceResponse { return &pb.TraceResponse{Pivots: list} }

// send writes the messages and then ends the stream with end.
func send(stream pb.SolverService_TraceServer, end error, messages ...*pb.TraceResponse) error {
	for _, m := range messages {
		if err := stream.Send(m); err != nil {
			return err
		}
	}
	return end
}
