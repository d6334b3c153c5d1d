package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"
	"google.golang.org/grpc/peer"

	"github.com/knapwalk/knapwalk/client"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// streamLog notes which replica served each stream of a client.
type streamLog struct {
	mu    sync.Mutex
	peers []string
}

func (l *streamLog) all() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.peers)
}

type loggedStream struct {
	grpc.ClientStream
	note sync.Once
	log  *streamLog
}

// RecvMsg asks for the peer only after a message, since asking sooner turns off gRPC's retries.
func (s *loggedStream) RecvMsg(m any) error {
	err := s.ClientStream.RecvMsg(m)
	if err == nil {
		s.note.Do(func() {
			p, _ := peer.FromContext(s.Context())
			s.log.mu.Lock()
			defer s.log.mu.Unlock()
			s.log.peers = append(s.log.peers, p.Addr.String())
		})
	}
	return err
}

func connectLogged(t *testing.T, target string) (*client.Client, *streamLog) {
	t.Helper()
	log := new(streamLog)
	c, err := client.New(target, client.WithDialOptions(
		// Fixed windows keep a server from sending a whole walk ahead of its reader.
		grpc.WithStaticStreamWindowSize(64<<10),
		grpc.WithStreamInterceptor(func(
			ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, open grpc.Streamer, options ...grpc.CallOption,
		) (grpc.ClientStream, error) {
			stream, err := open(ctx, desc, conn, method, options...)
			return &loggedStream{ClientStream: stream, log: log}, err
		})))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c, log
}

// recordedWalk is every pivot of a Trace, with J at every hundredth.
type recordedWalk struct {
	pivots   []solver.Pivot
	full     [][]int
	solution solver.Solution
}

// recordWalk traces a long walk, and calls disturb at step 1,000.
func recordWalk(ctx context.Context, c *client.Client, disturb func()) (w recordedWalk, err error) {
	w.solution, err = c.Trace(ctx, families.Uniform.New(40_000, 1), func(e solver.Pivot) error {
		if e.Step == 1000 {
			disturb()
		}
		if e.Step%100 == 0 {
			w.full = append(w.full, e.Full())
		}
		e.Full, e.AllFractional = nil, nil
		w.pivots = append(w.pivots, e)
		return nil
	}, solver.ToEnd())
	return w, err
}

// solveThousand runs eight callers at once, and calls after as each Solve ends.
func solveThousand(ctx context.Context, c *client.Client, after func()) ([]solver.Solution, error) {
	solutions := make([]solver.Solution, 1000)
	var callers errgroup.Group
	callers.SetLimit(8)
	for i := range solutions {
		callers.Go(func() (err error) {
			defer after()
			n := 100 + i
			if i%10 == 0 {
				n = 20_000 // above the size that gRPC retries by default
			}
			if solutions[i], err = c.Solve(ctx, families.Uniform.New(n, uint64(i))); err != nil {
				return fmt.Errorf("solve %d: %w", i, err)
			}
			return nil
		})
	}
	return solutions, callers.Wait()
}

func TestRemoteReplicaKilled(t *testing.T) {
	t.Parallel()
	a, b := startServing(t, nil), startServing(t, nil)
	calm, _ := connectLogged(t, a.GRPCAddr)
	wantSolutions, err := solveThousand(t.Context(), calm, func() {})
	if err != nil {
		t.Fatal(err)
	}
	wantWalk, err := recordWalk(t.Context(), calm, func() {})
	if err != nil {
		t.Fatal(err)
	}

	// The Trace pauses early on; the Solves start; the 300th kills the Trace's replica.
	c, streams := connectLogged(t, a.GRPCAddr+","+b.GRPCAddr)
	var solves errgroup.Group
	var solutions []solver.Solution
	walk, err := recordWalk(t.Context(), c, func() {
		victim := map[string]*serving{a.GRPCAddr: a, b.GRPCAddr: b}[streams.all()[0]]
		killed := make(chan struct{})
		var ended atomic.Int32
		solves.Go(func() (err error) {
			solutions, err = solveThousand(t.Context(), c, func() {
				if ended.Add(1) == 300 {
					_ = victim.cmd.Process.Kill()
					close(killed)
				}
			})
			return err
		})
		<-killed
	})
	if solveErr := solves.Wait(); err != nil || solveErr != nil {
		t.Fatalf("Trace: %v; Solves: %v", err, solveErr)
	}
	if peers := streams.all(); peers[0] == peers[len(peers)-1] {
		t.Errorf("the Trace never changed replica: %v", peers)
	}
	if !reflect.DeepEqual(solutions, wantSolutions) {
		t.Error("the Solves differ from the undisturbed run's")
	}
	if !reflect.DeepEqual(walk, wantWalk) {
		t.Errorf("the Trace of %d pivots differs from the undisturbed one of %d", len(walk.pivots), len(wantWalk.pivots))
	}
}

// awaitStall returns once r has counted a call that it ended for stalling.
func awaitStall(t *testing.T, r *serving) {
	counted := regexp.MustCompile(`refusals_total\{[^}]*stall-timeout[^}]*\} [1-9]`)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		response, err := http.Get("http://" + r.HTTPAddr + "/metrics")
		if err != nil {
			continue // a loaded machine can miss the short stall timeout here too
		}
		metrics, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if counted.Match(metrics) {
			return
		}
	}
	t.Error("the server never ended the stalled stream")
}

func TestRemoteTraceOutlastsAPausedReader(t *testing.T) {
	t.Parallel()
	r := startServing(t, nil, "--stall-timeout", "3s")
	c, streams := connectLogged(t, r.GRPCAddr)
	got, err := recordWalk(t.Context(), c, func() { awaitStall(t, r) })
	if err != nil || len(streams.all()) < 2 {
		t.Fatalf("got %v over %d streams", err, len(streams.all()))
	}
	want, err := recordWalk(t.Context(), c, func() {})
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the resumed Trace differs from the unbroken one: %v", err)
	}
}
