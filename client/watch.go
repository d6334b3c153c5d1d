package client

import (
	"context"
	"net"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/balancer"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/resolver"
)

// A frozen replica keeps its connections open and its calls waiting, and none of gRPC's
// own means frees them. Keepalive may not ping a default server more than once in 5 minutes;
// a health Watch stays silent; least request and outlier detection only steer later calls.
//
// So when a replica owes answers and is silent, the client makes a health Check on that
// connection. A working server answers at once, be it with UNIMPLEMENTED. If not a byte
// comes, the client closes the connection, and gRPC retries the calls on another replica.
//
// Time is counted in ticks, so that a pause of the client's own is not held against a server.
const (
	tick      = 250 * time.Millisecond
	askAfter  = 4   // ticks of silence
	dropAfter = 10  // ticks more
	dropAlone = 120 // in place of dropAfter, if no other replica could take the calls
)

// replica is one address of the target.
type replica struct {
	among *replicas
	calls atomic.Int64 // in progress
	conn  atomic.Pointer[watchedConn]
}

// Build implements balancer.ProducerBuilder. It watches the replica for as long as that is ready.
func (r *replica) Build(sub any) (balancer.Producer, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	r.among.ready.Add(1)
	if conn := r.conn.Load(); conn != nil { // nil if the user's dial options replaced the transport
		go r.watch(ctx, conn, sub.(grpc.ClientConnInterface))
	}
	return r, func() { r.among.ready.Add(-1); cancel() }
}

func (r *replica) watch(ctx context.Context, conn *watchedConn, sub grpc.ClientConnInterface) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	var asking, asked atomic.Bool
	silent, unanswered := 0, 0
	for {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			// The name no longer lists the replica, say. Its calls may finish, unless it was failing.
			if unanswered >= dropAfter/2 && !conn.heard.Load() {
				conn.Close()
			}
			return
		}
		switch silent++; {
		case conn.heard.Swap(false), r.calls.Load() == 0 && !asked.Load():
			silent, unanswered = 0, 0
		case asked.Load():
			unanswered++
		case silent >= askAfter && !asking.Swap(true):
			go func() { defer asking.Store(false); ask(ctx, sub, &asked) }()
		}
		if unanswered >= dropAlone || unanswered >= dropAfter && r.among.ready.Load() > 1 {
			conn.Close()
		} else if unanswered >= dropAfter && unanswered%askAfter == 0 {
			r.among.ResolveNow(resolver.ResolveNowOptions{}) // the name may have another by now
		}
	}
}

// ask makes a health Check, and sets asked while that is under way. It is not
// while the call waits for a stream, which a working server may be short of.
func ask(ctx context.Context, sub grpc.ClientConnInterface, asked *atomic.Bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := sub.NewStream(ctx, new(grpc.StreamDesc), healthpb.Health_Check_FullMethodName)
	if err != nil {
		return
	}
	asked.Store(true)
	defer asked.Store(false)
	if stream.SendMsg(new(healthpb.HealthCheckRequest)) == nil {
		_ = stream.RecvMsg(new(healthpb.HealthCheckResponse)) // the connection notes any answer
	}
}

// watchedConn notes that bytes have come.
type watchedConn struct {
	net.Conn
	heard atomic.Bool
}

func (c *watchedConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.heard.Store(true)
	return n, err
}
