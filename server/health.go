package server

import (
	"context"
	"fmt"
	"net/http"

	"connectrpc.com/connect"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server/internal/gate"
)

// healthService is the standard health service, on both ports.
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

// Watch implements healthpb.HealthServer.
func (h *healthService) Watch(req *healthpb.HealthCheckRequest, stream healthpb.Health_WatchServer) error {
	return h.watch(stream.Context(), req, stream.Send)
}

// watch ends when the drain begins, which would otherwise wait for it in vain.
func (h *healthService) watch(ctx context.Context, req *healthpb.HealthCheckRequest, send func(*healthpb.HealthCheckResponse) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(h.draining, cancel)()
	err := h.Server.Watch(req, &watcher{ctx: ctx, send: send})
	if h.draining.Err() == nil {
		return err
	}
	if err := send(&healthpb.HealthCheckResponse{Status: healthpb.HealthCheckResponse_NOT_SERVING}); err != nil {
		return err
	}
	return status.Error(codes.Unavailable, "the server is stopping")
}

// watcher is as much of a stream as health.Server uses.
type watcher struct {
	grpc.ServerStream
	ctx  context.Context
	send func(*healthpb.HealthCheckResponse) error
}

func (w *watcher) Context() context.Context                   { return w.ctx }
func (w *watcher) Send(m *healthpb.HealthCheckResponse) error { return w.send(m) }

// mount serves health on the HTTP port, in every protocol of that port and as /healthz.
func (h *healthService) mount(mux *http.ServeMux) {
	small := connect.WithReadMaxBytes(gate.SmallRequest)
	mux.Handle("/healthz", h)
	mux.Handle(healthpb.Health_Check_FullMethodName, connect.NewUnaryHandlerSimple(healthpb.Health_Check_FullMethodName, overConnect(h.Check), small))
	mux.Handle(healthpb.Health_List_FullMethodName, connect.NewUnaryHandlerSimple(healthpb.Health_List_FullMethodName, overConnect(h.List), small))
	mux.Handle(healthpb.Health_Watch_FullMethodName, connect.NewServerStreamHandlerSimple(healthpb.Health_Watch_FullMethodName,
		func(ctx context.Context, req *healthpb.HealthCheckRequest, s *connect.ServerStream[healthpb.HealthCheckResponse]) error {
			return gate.ConnectError(h.watch(ctx, req, s.Send))
		}, small))
}

func overConnect[Request, Response any](method func(context.Context, *Request) (*Response, error)) func(context.Context, *Request) (*Response, error) {
	return func(ctx context.Context, req *Request) (*Response, error) {
		resp, err := method(ctx, req)
		return resp, gate.ConnectError(err)
	}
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
