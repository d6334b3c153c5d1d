package server

import (
	"context"
	"fmt"
	"net/http"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
)

// healthService is the standard health service, also served as /healthz.
type healthService struct {
	*health.Server
	draining   context.Context
	endWatches context.CancelFunc
}

func newHealthService() *healthService {
	h := &healthService{Server: health.NewServer()}
	h.draining, h.endWatches = context.WithCancel(context.Background())
	return h
}

// Watch ends when the drain begins, which would otherwise wait for it in vain.
func (h *healthService) Watch(req *healthpb.HealthCheckRequest, stream healthpb.Health_WatchServer) error {
	ctx, cancel := context.WithCancel(stream.Context())
	defer cancel()
	defer context.AfterFunc(h.draining, cancel)()
	err := h.Server.Watch(req, &grpc.GenericServerStream[healthpb.HealthCheckRequest, healthpb.HealthCheckResponse]{
		ServerStream: &middleware.WrappedServerStream{ServerStream: stream, WrappedContext: ctx},
	})
	if h.draining.Err() == nil {
		return err
	}
	if err := stream.Send(&healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_NOT_SERVING}); err != nil {
		return err
	}
	return status.Error(codes.Unavailable, "the server is stopping")
}

func (h *healthService) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	state, _ := h.Check(r.Context(), &healthpb.HealthCheckRequest{}) // the empty name is always known
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	if state.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	fmt.Fprintln(w, state.GetStatus())
}
