package server_test

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

func near(got, want float64) bool { return math.Abs(got-want) < 1e-12 }

func wantPaperOptimum(t testing.TB, s *pb.Solution) {
	t.Helper()
	f := s.GetFractional()
	if s.GetStatus() != pb.Status_STATUS_OPTIMAL || !near(s.GetObjective(), 16.75) || len(s.GetFull()) != 0 ||
		!near(s.GetBudgetPrice(), 0.5) || !near(s.GetCountPrice(), 7.5) || len(f) != 2 ||
		f[0].GetItem() != 3 || !near(f[0].GetAmount(), 0.85) || f[1].GetItem() != 5 || !near(f[1].GetAmount(), 0.75) {
		t.Fatalf("got %v, want the paper's optimum", s)
	}
}

func solvePaper(t testing.TB, c caller) {
	t.Helper()
	wantPaperOptimum(t, must(c.solve(t.Context(), &pb.SolveRequest{Problem: paper()}))(t).GetSolution())
}

func TestSolve(t *testing.T) {
	onEach(t, protocols, server.Config{}, func(t *testing.T, r *running, p protocol) {
		for _, gzip := range []bool{false, true} {
			c := r.dialWith(t, p, dialing{gzip: gzip})
			s := must(c.solve(t.Context(), &pb.SolveRequest{Problem: paper(), IncludeAmounts: true}))(t).GetSolution()
			wantPaperOptimum(t, s)
			if !slices.EqualFunc(s.GetAmounts(), []float64{0, 0, 0, 0.85, 0, 0.75}, near) {
				t.Errorf("got amounts %v", s.GetAmounts())
			}
		}
	})
}

// The request passes through several buffers, and the answer through several pieces.
func TestLargeMessagesArriveWhole(t *testing.T) {
	req := &pb.SolveRequest{Problem: uniform(70_000), IncludeAmounts: true}
	want := must(grpcCaller(dialGRPC(t, registered(t, nil), dialing{}), "").solve(t.Context(), req))(t)
	onEach(t, protocols, server.Config{}, func(t *testing.T, r *running, p protocol) {
		for _, gzip := range []bool{false, true} {
			if !proto.Equal(must(r.dialWith(t, p, dialing{gzip: gzip}).solve(t.Context(), req))(t), want) {
				t.Errorf("with gzip %v the answer differs from that of a plain grpc.Server", gzip)
			}
		}
		eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
	})
}

func TestMalformedProblemNamesItsField(t *testing.T) {
	cases := map[string]func(*pb.SolveRequest){
		"problem":            func(r *pb.SolveRequest) { r.Problem = nil },
		"problem.budget":     func(r *pb.SolveRequest) { r.Problem.Budget = nil },
		"problem.weights[2]": func(r *pb.SolveRequest) { r.Problem.Weights[2] = math.NaN() },
		"method":             func(r *pb.SolveRequest) { r.Method = 77 },
	}
	onEach(t, protocols, server.Config{}, func(t *testing.T, r *running, p protocol) {
		c := r.dial(t, p)
		for field, spoil := range cases {
			req := &pb.SolveRequest{Problem: paper()}
			spoil(req)
			_, solveErr := c.solve(t.Context(), req)
			_, traceErr := c.trace(t.Context(), &pb.TraceRequest{Problem: req.GetProblem(), Method: req.GetMethod()}).all()
			for _, err := range []error{solveErr, traceErr} {
				wantError(t, err, codes.InvalidArgument)
				if v := detail[*errdetails.BadRequest](err).GetFieldViolations(); len(v) != 1 || v[0].GetField() != field || v[0].GetDescription() == "" {
					t.Errorf("got violations %v, want one of %s", v, field)
				}
			}
		}
	})
}

func TestBatchAnswersInOrderAndABadEntryFailsAlone(t *testing.T) {
	req := &pb.SolveBatchRequest{}
	for i := range 200 {
		entry := &pb.SolveRequest{Problem: paper(), IncludeAmounts: i%2 == 0, Method: pb.Method(i % 3 / 2)}
		entry.Problem.Budget = new(3 + float64(i)/25) // from infeasible to more than enough
		req.Requests = append(req.Requests, entry)
	}
	req.Requests[50].Problem.Values[4] = math.Inf(1)
	req.Requests[51].Problem = nil
	badFields := map[int]string{50: "problem.values[4]", 51: "problem"}

	onEach(t, protocols, server.Config{}, func(t *testing.T, r *running, p protocol) {
		c := r.dial(t, p)
		results := must(c.batch(t.Context(), req))(t).GetResults()
		if len(results) != len(req.GetRequests()) {
			t.Fatalf("got %d results", len(results))
		}
		for i, result := range results {
			alone, err := c.solve(t.Context(), req.GetRequests()[i])
			if failure := result.GetFailure(); failure.GetField() != badFields[i] || !proto.Equal(result.GetSolution(), alone.GetSolution()) {
				t.Fatalf("entry %d: got %v, and alone %v, %v", i, result, alone, err)
			} else if failure != nil {
				wantError(t, err, codes.Code(failure.GetCode()), failure.GetMessage(), failure.GetDescription())
			}
		}
		if empty := must(c.batch(t.Context(), &pb.SolveBatchRequest{}))(t); len(empty.GetResults()) != 0 {
			t.Errorf("an empty batch gave %v", empty)
		}
	})
}

// registered returns the address of a plain grpc.Server with the service on it.
func registered(t testing.TB, serverOptions []grpc.ServerOption, options ...server.Option) string {
	own, listener := grpc.NewServer(serverOptions...), listen(t)
	server.Register(own, options...)
	go own.Serve(listener) //nolint:errcheck // a failure shows in the calls
	t.Cleanup(own.Stop)
	return listener.Addr().String()
}

func TestRegisterKeepsTheOwnersInterceptorsAndAppliesLimits(t *testing.T) {
	var seen atomic.Int32
	count := grpc.UnaryInterceptor(func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		seen.Add(int32(len(req.(*pb.SolveRequest).GetProblem().GetValues())))
		return handler(ctx, req)
	})
	c := grpcCaller(dialGRPC(t, registered(t, []grpc.ServerOption{count}, server.WithLimits(server.Limits{MaxItems: 6})), dialing{}), "")
	solvePaper(t, c)
	_, err := c.solve(t.Context(), &pb.SolveRequest{Problem: uniform(7)})
	wantRefusal(t, err, codes.ResourceExhausted, "--max-items")
	if seen.Load() != 6+7 {
		t.Errorf("the interceptor saw %d items", seen.Load())
	}
	wantPaperTable(t, must(c.trace(t.Context(), &pb.TraceRequest{Problem: paper()}).all())(t))
}

func listServices(ctx context.Context, conn *grpc.ClientConn) (names []string, err error) {
	stream, err := reflectionpb.NewServerReflectionClient(conn).ServerReflectionInfo(ctx)
	if err != nil {
		return nil, err
	}
	_ = stream.Send(&reflectionpb.ServerReflectionRequest{ // Recv has the error
		MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{},
	})
	resp, err := stream.Recv()
	for _, service := range resp.GetListServicesResponse().GetService() {
		names = append(names, service.GetName())
	}
	return names, err
}

func TestReflectionListsTheService(t *testing.T) {
	names := must(listServices(t.Context(), dialGRPC(t, start(t, server.Config{}).grpcAddr, dialing{})))(t)
	if !slices.Contains(names, "knapwalk.v1.SolverService") || !slices.Contains(names, "grpc.health.v1.Health") {
		t.Errorf("got %v", names)
	}
}
