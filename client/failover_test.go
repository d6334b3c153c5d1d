package client_test

import (
	"context"
	"errors"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

var errGone = status.Error(codes.Unavailable, "gone")

func TestCallsReachEveryReplica(t *testing.T) {
	var calls [3]atomic.Int32
	var addresses []string
	for i := range calls {
		f := fake{solve: func(context.Context) (*pb.Solution, error) { calls[i].Add(1); return optimal, nil }}
		addresses = append(addresses, f.start(t))
	}
	c := connect(t, strings.Join(addresses, ", "))
	for n := 0; min(calls[0].Load(), calls[1].Load(), calls[2].Load()) < 10; n++ {
		if _, err := c.Solve(t.Context(), paper); err != nil || n == 50_000 {
			t.Fatalf("after %d calls the replicas had %d, %d and %d: %v", n, calls[0].Load(), calls[1].Load(), calls[2].Load(), err)
		}
	}
}

func TestSolveRetries(t *testing.T) {
	// Four times the size that gRPC keeps for a retry by default.
	large := solver.Problem{Values: make([]float64, 1<<16), Weights: make([]float64, 1<<16)}
	busy, tooLarge := status.Error(codes.ResourceExhausted, "busy"), status.Error(codes.ResourceExhausted, "too large")
	pushback := map[error]string{busy: "1", tooLarge: "-1"}
	for _, c := range []struct {
		name            string
		err             error
		afterHeader     bool
		failures, calls int32
	}{
		{"before the answer", errGone, false, 4, 5},
		{"amid the answer", errGone, true, 4, 5},
		{"cancelled by a stopping server", status.Error(codes.Canceled, "stopping"), true, 1, 2},
		{"never answered", errGone, false, 99, 5},
		{"always broken off", errGone, true, 99, 5},
		{"busy", busy, false, 2, 3},
		{"always busy", busy, false, 99, 5},
		{"refused", tooLarge, false, 99, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			var calls atomic.Int32
			f := fake{solve: func(ctx context.Context) (*pb.Solution, error) {
				if calls.Add(1) > c.failures {
					return optimal, nil
				}
				if ms, ok := pushback[c.err]; ok {
					_ = grpc.SetTrailer(ctx, metadata.Pairs("grpc-retry-pushback-ms", ms))
				}
				if c.afterHeader {
					_ = grpc.SendHeader(ctx, nil)
				}
				return nil, c.err
			}}
			want := codes.OK
			if c.failures >= c.calls {
				want = status.Code(c.err)
			}
			_, err := connect(t, f.start(t)).Solve(t.Context(), large)
			if status.Code(err) != want || calls.Load() != c.calls || err != nil && strings.Contains(err.Error(), "rpc error") {
				t.Errorf("got %v after %d calls, want %v after %d", err, calls.Load(), want, c.calls)
			}
		})
	}
}

func TestTraceResumesForAsLongAsItGains(t *testing.T) {
	const last = 20
	f := fake{trace: func(request *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
		step := request.GetResumeFromStep()
		if step == last {
			return send(stream, nil, events(&pb.PivotEvent{Step: step}), &pb.TraceResponse{Solution: optimal})
		}
		return send(stream, errGone, events(&pb.PivotEvent{Step: step}, &pb.PivotEvent{Step: step + 1}))
	}}
	var got, want []int
	for step := range last + 1 {
		want = append(want, step)
	}
	_, err := connect(t, f.start(t)).Trace(t.Context(), paper, func(e solver.Pivot) error {
		got = append(got, e.Step)
		return nil
	})
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got steps %v, %v", got, err)
	}
}

func TestTraceGivesUpWhenItGainsNothing(t *testing.T) {
	var calls atomic.Int32
	f := fake{trace: func(_ *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
		calls.Add(1)
		return send(stream, errGone, events(&pb.PivotEvent{}))
	}}
	_, err := connect(t, f.start(t)).Trace(t.Context(), paper, ignore)
	if status.Code(err) != codes.Unavailable || calls.Load() != 5 {
		t.Errorf("got %v after %d calls", err, calls.Load())
	}
}

func TestTraceRefusesAReplicaWithAnotherWalk(t *testing.T) {
	for name, other := range map[string]*pb.TraceResponse{
		"other event":  {Pivots: []*pb.PivotEvent{{Step: 1, Objective: 2}}, Solution: optimal},
		"shorter walk": {Solution: optimal},
	} {
		f := fake{trace: func(request *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
			if request.GetResumeFromStep() > 0 {
				return send(stream, nil, other)
			}
			return send(stream, errGone, events(&pb.PivotEvent{}, &pb.PivotEvent{Step: 1, Objective: 1}))
		}}
		_, err := connect(t, f.start(t)).Trace(t.Context(), paper, ignore)
		if status.Code(err) != codes.Aborted || !strings.Contains(err.Error(), "disagree at step 1") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestVisitErrorEndsTheCallUnretried(t *testing.T) {
	ended := make(chan struct{})
	f := fake{trace: func(_ *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
		defer close(ended)
		_ = stream.Send(events(&pb.PivotEvent{}, &pb.PivotEvent{Step: 1}))
		<-stream.Context().Done()
		return nil
	}}
	visits := 0
	_, err := connect(t, f.start(t)).Trace(t.Context(), paper, func(solver.Pivot) error { visits++; return errGone })
	if !errors.Is(err, errGone) || err.Error() != errGone.Error() || visits != 1 {
		t.Errorf("got %v after %d visits", err, visits)
	}
	<-ended
}

func TestNoServer(t *testing.T) {
	// The local end of a connection holds a port at which nothing can listen.
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	holder, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer holder.Close()
	address := holder.LocalAddr().String()

	c := connect(t, address)
	_, solveErr := c.Solve(t.Context(), paper)
	_, traceErr := c.Trace(t.Context(), paper, ignore)
	want := "server " + address + " is unavailable: dial tcp " + address
	for _, err := range []error{solveErr, traceErr} {
		if status.Code(err) != codes.Unavailable || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s...", err, want)
		}
	}
}

// A port that wants TLS, a client certificate or HTTP/1 hangs up, which gRPC words in several ways.
func TestAHangUpGetsAHint(t *testing.T) {
	for message, want := range map[string]string{
		`connection error: desc = "error reading server preface: EOF"`: "error reading server preface: EOF; is this the gRPC port",
		`write: broken pipe`:              "write: broken pipe; is this the gRPC port",
		`write: connection reset by peer`: "write: connection reset by peer; is this the gRPC port",
		`connection error: desc = "error reading server preface: remote error: tls: certificate required"`: "error reading server preface: remote error: tls: certificate required",
	} {
		f := fake{solve: func(context.Context) (*pb.Solution, error) { return nil, status.Error(codes.Unavailable, message) }}
		_, err := connect(t, f.start(t)).Solve(t.Context(), paper)
		if status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), "is unavailable: "+want) ||
			strings.Contains(err.Error(), "?") != strings.Contains(want, ";") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestASearchWithoutAChoiceGivesTheSolversError(t *testing.T) {
	for _, by := range []solver.StoppedBy{solver.StoppedByTime, solver.StoppedByMemory, solver.StoppedByShutdown} {
		t.Run(by.String(), func(t *testing.T) {
			t.Parallel()
			sent := wire.LimitErrorToStatus(&solver.LimitError{StoppedBy: by}).Err()
			f := fake{
				solve: func(context.Context) (*pb.Solution, error) { return nil, sent },
				batch: &pb.SolveBatchResponse{Results: []*pb.SolveResult{{Outcome: &pb.SolveResult_Failure{Failure: wire.FailureToProto(sent)}}}},
			}
			c := connect(t, f.start(t))
			_, alone := c.Solve(t.Context(), paper)
			results, err := c.SolveBatch(t.Context(), []solver.Problem{paper})
			if err != nil {
				t.Fatal(err)
			}
			for _, err := range []error{alone, results[0].Err} {
				if limit, ok := errors.AsType[*solver.LimitError](err); !ok || limit.StoppedBy != by {
					t.Errorf("got %v", err)
				}
			}
		})
	}
}
