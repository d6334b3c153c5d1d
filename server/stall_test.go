package server_test

import (
	"context"
	"io"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/connectivity"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

// shortStall also bounds handshakes, so it leaves time for those on a loaded machine.
const shortStall = 3 * time.Second

// inParallel is onEach for tests that spend their time waiting.
func inParallel(t *testing.T, config server.Config, test func(*testing.T, *running, protocol)) {
	t.Parallel()
	onEach(t, transports, config, func(t *testing.T, r *running, p protocol) { t.Parallel(); test(t, r, p) })
}

func (r *running) awaitStalls(t *testing.T, n float64) {
	t.Helper()
	eventually(t, "the server gives up", func() bool { return r.metric(t, "knapwalk_refusals_total", "stall-timeout") == n })
}

func TestStalledSenderIsRefused(t *testing.T) {
	inParallel(t, server.Config{Limits: server.Limits{StallTimeout: shortStall}}, func(t *testing.T, r *running, p protocol) {
		err := r.post(t.Context(), t, p, pb.SolverService_Solve_FullMethodName, stalledBody(t.Context(), 1000, 500))
		wantError(t, err, codes.DeadlineExceeded, "--stall-timeout")
	})
}

func TestStalledReaderIsCutOff(t *testing.T) {
	inParallel(t, server.Config{Limits: server.Limits{StallTimeout: shortStall}}, func(t *testing.T, r *running, p protocol) {
		next := r.dial(t, p).trace(t.Context(), longTrace())
		must(next())(t)
		r.awaitStalls(t, 1)
		if sent := r.metric(t, "knapwalk_pivots_total"); sent > 5000 {
			t.Errorf("the walk went on for %v of its 11,000 events", sent)
		}
		_, err := next.all()
		if p.options == nil {
			wantRefusal(t, err, codes.DeadlineExceeded, "--stall-timeout")
		} else if err == nil { // HTTP can only break the stream
			t.Error("the trace seems complete")
		}
		eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
	})
}

func TestUnreadAnswerIsCountedUntilItsConnectionIsClosed(t *testing.T) {
	t.Parallel()
	r := start(t, server.Config{Limits: server.Limits{StallTimeout: shortStall, IdleTimeout: shortStall}})
	conn := dialGRPC(t, r.grpcAddr, dialing{})
	stream := must(conn.NewStream(t.Context(), &pb.SolverService_ServiceDesc.Streams[0], pb.SolverService_Solve_FullMethodName))(t)
	if err := stream.SendMsg(&pb.SolveRequest{Problem: uniform(100_000), IncludeAmounts: true}); err != nil {
		t.Fatal(err)
	}
	r.awaitStalls(t, 1)
	eventually(t, "the connection is closed", func() bool { return conn.GetState() != connectivity.Ready })
	eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
}

func TestIdleConnectionsAreClosed(t *testing.T) {
	t.Parallel()
	r := start(t, server.Config{Limits: server.Limits{IdleTimeout: shortStall}})
	conn := dialGRPC(t, r.grpcAddr, dialing{})
	solvePaper(t, grpcCaller(conn, ""))
	eventually(t, "the gRPC connection is closed", func() bool { return conn.GetState() == connectivity.Idle })

	plain := must(net.Dial("tcp", r.httpAddr))(t)
	defer plain.Close()
	must(io.WriteString(plain, "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"))(t)
	defer time.AfterFunc(patience, func() { plain.Close() }).Stop()
	if answer := must(io.ReadAll(plain))(t); !containsAll(string(answer), http.StatusText(http.StatusOK)) {
		t.Errorf("got %q", answer)
	}
}

func TestStalledCallersDoNotStarveSolve(t *testing.T) {
	config := server.Config{Limits: server.Limits{MaxMemory: 48 << 20, QueueTimeout: time.Millisecond, StallTimeout: time.Hour}}
	onEach(t, transports, config, func(t *testing.T, r *running, p protocol) {
		var senders sync.WaitGroup
		defer senders.Wait()
		ctx, leave := context.WithCancel(t.Context())
		defer leave()

		// Senders hold memory for what they sent, not for what they announced.
		for range 20 {
			senders.Go(func() { _ = r.post(ctx, t, p, pb.SolverService_Solve_FullMethodName, stalledBody(ctx, 10<<20, 100)) })
		}
		eventually(t, "all senders are in", func() bool { return r.metric(t, "grpc_server_started_total") == 20 })
		var err error
		for readers := 0; err == nil; readers++ {
			if _, err = r.dial(t, p).trace(ctx, longTrace())(); readers > 10 || readers == 0 && err != nil {
				t.Fatalf("reader %d got %v", readers, err)
			}
		}
		wantRefusal(t, err, codes.ResourceExhausted, "--max-memory")
		if detail[*errdetails.RetryInfo](err) == nil {
			t.Error("a busy server did not suggest a retry")
		}

		solvePaper(t, r.dial(t, p))
		must(r.dial(t, p).solve(ctx, &pb.SolveRequest{Problem: uniform(50_000)}))(t)
		leave()
		eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
	})
}

// callGoroutines returns the stacks of the goroutines that work on a call.
func callGoroutines() (stacks []string) {
	dump := make([]byte, 16<<20)
	for stack := range strings.SplitSeq(string(dump[:runtime.Stack(dump, true)]), "\n\n") {
		ours := strings.Contains(stack, "knapwalk/server/internal/") || strings.Contains(stack, "knapwalk/solver")
		if ours && !strings.Contains(stack, "listener).Accept") {
			stacks = append(stacks, stack)
		}
	}
	return stacks
}

// The goroutines are counted while the server runs and the stalled readers are still
// connected. TestMain checks that none of any kind outlives its server.
func TestNoGoroutineIsLeftByCancelledAndStalledStreams(t *testing.T) {
	r := start(t, server.Config{Limits: server.Limits{StallTimeout: shortStall}})
	var senders sync.WaitGroup
	for _, p := range transports {
		c := r.dial(t, p)
		ctx, leave := context.WithCancel(t.Context())
		must(c.trace(ctx, longTrace())())(t)
		leave()
		must(c.trace(t.Context(), longTrace())())(t)
		senders.Go(func() {
			err := r.post(t.Context(), t, p, pb.SolverService_Trace_FullMethodName, stalledBody(t.Context(), 1000, 1))
			if status.Code(err) != codes.DeadlineExceeded {
				t.Errorf("a stalled sender got %v", err)
			}
		})
	}
	eventually(t, "a call is seen", func() bool { return len(callGoroutines()) > 0 })
	senders.Wait()
	eventually(t, "every call has ended", func() bool { return r.metric(t, "grpc_server_handled_total", "Trace") == 9 })
	eventually(t, "no goroutine of a call is left", func() bool { return len(callGoroutines()) == 0 })
}

func TestReaderThatLeavesEndsTheWalk(t *testing.T) {
	onEach(t, transports, server.Config{}, func(t *testing.T, r *running, p protocol) {
		ctx, leave := context.WithCancel(t.Context())
		next := r.dial(t, p).trace(ctx, longTrace())
		must(next())(t)
		leave()
		_, _ = next.all() // connect-go hangs up on the next read
		eventually(t, "the call is cancelled", func() bool { return r.metric(t, "grpc_server_handled_total", "Canceled") == 1 })
		eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
		if sent := r.metric(t, "knapwalk_pivots_total"); sent > 5000 {
			t.Errorf("the walk went on for %v of its 11,000 events", sent)
		}
	})
}
