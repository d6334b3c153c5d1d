package client_test

import (
	"context"
	"errors"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/test/bufconn"

	"github.com/knapwalk/knapwalk/client"
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// The replicas here are in memory and on synctest's clock, so that an hour passes at once.

// freezable is a default gRPC server without a health service. Frozen, it takes bytes and sends none.
type freezable struct {
	*bufconn.Listener
	frozen      atomic.Bool
	connections atomic.Int32
}

type freezableConn struct {
	net.Conn
	frozen *atomic.Bool
}

func (f *freezable) Accept() (net.Conn, error) {
	conn, err := f.Listener.Accept()
	f.connections.Add(1)
	return freezableConn{conn, &f.frozen}, err
}

func (c freezableConn) Write(p []byte) (int, error) {
	if c.frozen.Load() {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

func inMemory(t *testing.T, f *fake, n int, options ...grpc.ServerOption) (*client.Client, []*freezable) {
	var replicas []*freezable
	for range n {
		r, s := &freezable{Listener: bufconn.Listen(1 << 16)}, grpc.NewServer(options...)
		pb.RegisterSolverServiceServer(s, f)
		go func() { _ = s.Serve(r) }()
		t.Cleanup(s.Stop)
		replicas = append(replicas, r)
	}
	addresses := []string{"127.0.0.1:1", "127.0.0.1:2"}[:n]
	c, err := client.New(strings.Join(addresses, ","), client.WithDialOptions(grpc.WithContextDialer(
		func(ctx context.Context, address string) (net.Conn, error) {
			return replicas[slices.Index(addresses, address)].DialContext(ctx)
		})))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	return c, replicas
}

func taking(d time.Duration, calls *atomic.Int32) *fake {
	return &fake{solve: func(ctx context.Context) (*pb.Solution, error) {
		select {
		case <-time.After(d):
			calls.Add(1)
		case <-ctx.Done():
		}
		return optimal, nil
	}}
}

func TestCallsLeaveAFrozenReplica(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var calls atomic.Int32
		c, replicas := inMemory(t, taking(100*time.Millisecond, &calls), 2)
		ctx, stop := context.WithCancel(t.Context())
		var callers sync.WaitGroup
		for range 8 {
			callers.Go(func() {
				var err error
				for err == nil {
					_, err = c.Solve(ctx, paper)
				}
				if !errors.Is(err, context.Canceled) {
					t.Error(err)
				}
			})
		}
		time.Sleep(time.Second)
		replicas[0].frozen.Store(true)
		time.Sleep(4500 * time.Millisecond)
		calls.Store(0)
		if time.Sleep(time.Minute); calls.Load() < 8*599 {
			t.Errorf("%d calls in a minute", calls.Load())
		}
		stop()
		callers.Wait()
	})
}

func TestATraceLeavesAFrozenReplica(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var streams atomic.Int32
		var replicas []*freezable
		f := &fake{trace: func(_ *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
			if streams.Add(1) > 1 {
				return send(stream, nil, events(&pb.PivotEvent{}, &pb.PivotEvent{Step: 1}), &pb.TraceResponse{Solution: optimal})
			}
			_ = stream.Send(events(&pb.PivotEvent{}))
			time.Sleep(time.Second)
			authority := metadata.ValueFromIncomingContext(stream.Context(), ":authority")[0]
			replicas[authority[len(authority)-1]-'1'].frozen.Store(true)
			<-stream.Context().Done()
			return nil
		}}
		c, replicas := inMemory(t, f, 2)
		start, steps := time.Now(), 0
		_, err := c.Trace(t.Context(), paper, func(solver.Pivot) error { steps++; return nil })
		if frozenFor := time.Since(start) - time.Second; err != nil || steps != 2 || frozenFor > 5*time.Second {
			t.Errorf("got %d steps and %v after %v", steps, err, frozenFor)
		}
	})
}

func TestASlowReplicaIsLeftAloneAndIsNotPingedTooOften(t *testing.T) {
	// With one stream the health check cannot get through, and only pings are left.
	for _, streams := range []uint32{100, 1} {
		synctest.Test(t, func(t *testing.T) {
			const long = 30 * time.Minute
			c, replicas := inMemory(t, taking(long, new(atomic.Int32)), 2, grpc.MaxConcurrentStreams(streams))
			start := time.Now()
			_, err := c.Solve(t.Context(), paper)
			if made := replicas[0].connections.Load() + replicas[1].connections.Load(); err != nil || time.Since(start) != long || made != 2 {
				t.Errorf("%d streams: got %v after %v, over %d connections", streams, err, time.Since(start), made)
			}
		})
	}
}

func TestASoleReplicaGetsLongerAndIsThenGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, replicas := inMemory(t, taking(time.Hour, new(atomic.Int32)), 1)
		time.AfterFunc(time.Second, func() { replicas[0].frozen.Store(true) })
		start := time.Now()
		_, err := c.Solve(t.Context(), paper)
		if took := time.Since(start); status.Code(err) != codes.Unavailable || took < 30*time.Second || took > 45*time.Second {
			t.Fatalf("got %v after %v", err, took)
		}
		if !strings.HasSuffix(err.Error(), "does not answer") {
			t.Errorf("got %v", err)
		}
	})
}
