package server_test

import (
	"net/http"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

func (r *running) awaitStop(t *testing.T) {
	t.Helper()
	select {
	case <-r.stopped:
	case <-time.After(patience):
		t.Fatal("the server is still draining")
	}
}

func TestDrainReportsNotServingAndLetsCallsFinish(t *testing.T) {
	onEach(t, transports, server.Config{DrainTimeout: time.Hour}, func(t *testing.T, r *running, p protocol) {
		watch := must(healthpb.NewHealthClient(dialGRPC(t, r.grpcAddr, dialing{})).Watch(t.Context(), &healthpb.HealthCheckRequest{}))(t)
		if state := must(watch.Recv())(t); state.GetStatus() != healthpb.HealthCheckResponse_SERVING {
			t.Fatalf("got %v", state)
		}
		next := r.dial(t, p).trace(t.Context(), &pb.TraceRequest{Problem: uniform(8000), ToEnd: true}) // 18 MB
		must(next())(t)

		r.stop()
		if state := must(watch.Recv())(t); state.GetStatus() != healthpb.HealthCheckResponse_NOT_SERVING {
			t.Fatalf("got %v", state)
		}
		if rest := must(next.all())(t); rest[len(rest)-1].GetSolution() == nil {
			t.Error("the trace has no solution")
		}
		r.awaitStop(t) // though the watcher is still there
	})
}

func TestDrainIsBounded(t *testing.T) {
	config := server.Config{DrainTimeout: 50 * time.Millisecond, Limits: server.Limits{StallTimeout: time.Hour}}
	onEach(t, transports, config, func(t *testing.T, r *running, p protocol) {
		next := r.dial(t, p).trace(t.Context(), longTrace())
		must(next())(t)
		r.stop()
		r.awaitStop(t)
		if _, err := next.all(); p.options == nil {
			wantError(t, err, codes.Unavailable)
		} else if err == nil {
			t.Error("the trace seems complete")
		}
	})
}

func TestHealthzTellsOfADrainWhileItLasts(t *testing.T) {
	r := start(t, server.Config{DrainTimeout: time.Hour})
	must(r.dial(t, grpcPort).trace(t.Context(), longTrace())())(t)
	r.stop()
	eventually(t, "/healthz fails", func() bool {
		got := r.fetch(t, http.MethodGet, "/healthz", "")
		return got.status == http.StatusServiceUnavailable && got.body == "NOT_SERVING\n"
	})
}

func TestASearchThatOutlastsTheDrainGivesItsBestChoice(t *testing.T) {
	onEach(t, transports, server.Config{}, func(t *testing.T, r *running, p protocol) {
		c, answered := r.dial(t, p), make(chan struct{})
		go func() {
			defer close(answered)
			resp, err := c.solve(t.Context(), endlessSearch())
			if s := resp.GetSolution(); s.GetStoppedBy() != pb.StoppedBy_STOPPED_BY_SHUTDOWN || len(s.GetFull()) == 0 {
				t.Errorf("got %v, %v", s, err)
			}
		}()
		eventually(t, "the search runs", func() bool { return r.held(t) > 64<<20 })
		r.stop()
		<-answered
	})
}
