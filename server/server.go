package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/gate"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/server/internal/observe"
	"github.com/knapwalk/knapwalk/server/internal/service"
	"github.com/knapwalk/knapwalk/server/ui"
)

// DefaultDrainTimeout is the default of [Config.DrainTimeout].
const DefaultDrainTimeout = 20 * time.Second

// Config describes a complete server. The zero value is one without TLS or tokens.
type Config struct {
	Limits Limits
	// TLS secures both ports. Set its ClientAuth for mutual TLS.
	TLS *tls.Config
	// Tokens are the bearer tokens of which a call needs one. Health and the
	// page's own files are exempt. By default none is needed.
	Tokens []string
	// AllowedOrigins may call from a browser, as in "https://app.example". By default none may.
	AllowedOrigins []string
	// Logger gets one line for each call. The default is slog.Default().
	Logger *slog.Logger
	// TracerProvider gets one span for each call. By default there are none.
	TracerProvider trace.TracerProvider
	// DrainDelay is how long a stopping server still takes calls while it reports
	// NOT_SERVING, so that balancers can react. The default is no time.
	DrainDelay time.Duration
	// DrainTimeout is how long it then waits for the calls in flight.
	DrainTimeout time.Duration
}

// Server is the complete server: gRPC with health and reflection on one port, and
// Connect, gRPC-Web, /healthz, /metrics and the page on another.
type Server struct {
	config Config
	gate   *gate.Gate
	http   *http.Server
	health *healthService
}

// New returns a server that is ready to Serve.
func New(config Config) (*Server, error) {
	if slices.Contains(config.Tokens, "") {
		return nil, errors.New("a token is empty")
	}
	config.Logger = cmp.Or(config.Logger, slog.Default())
	config.DrainTimeout = cmp.Or(config.DrainTimeout, DefaultDrainTimeout)
	guard := limits.NewGuard(limits.Limits(config.Limits))
	metrics := observe.NewMetrics(&guard.Memory)
	tokens := newTokens(config.Tokens)
	recovered := func(ctx context.Context, value any) error {
		metrics.Panics.Inc()
		return service.Recovered(ctx, config.Logger, value)
	}

	var interceptors []grpc.StreamServerInterceptor
	if config.TracerProvider != nil {
		interceptors = append(interceptors, observe.Tracing(config.TracerProvider))
	}
	both := gate.New(guard, config.TLS, append(interceptors,
		metrics.Calls.StreamServerInterceptor(),
		metrics.CountWork,
		observe.Logging(config.Logger),
		auth.StreamServerInterceptor(tokens.checkCall),
		recovery.StreamServerInterceptor(recovery.WithRecoveryHandlerContext(recovered)),
	)...)
	solver := &service.Solver{Guard: guard, Recover: recovered}
	pb.RegisterSolverServiceServer(both, solver)
	pb.RegisterTableServiceServer(both, &service.Tables{Solver: solver})

	s := &Server{config: config, gate: both, health: newHealthService()}
	metrics.Calls.InitializeMetrics(both.GRPC)
	for name := range both.GRPC.GetServiceInfo() {
		s.health.SetServingStatus(name, healthpb.HealthCheckResponse_SERVING)
	}
	healthpb.RegisterHealthServer(both.GRPC, s.health)
	reflection.Register(both.GRPC)

	both.Mux.Handle("/", ui.Handler())
	both.Mux.Handle("/healthz", s.health)
	both.Mux.Handle("/metrics", tokens.protect(metrics.Handler()))
	routes, err := allowOrigins(config.AllowedOrigins, both.Mux)
	if err != nil {
		return nil, err
	}
	s.http = both.HTTPServer(routes)
	s.http.TLSConfig = config.TLS.Clone()
	s.http.ErrorLog = slog.NewLogLogger(config.Logger.Handler(), slog.LevelWarn)
	return s, nil
}

// Serve takes calls until ctx ends or a listener fails, then drains and closes the
// listeners. Either may be nil, to leave that port out. A Server serves once.
func (s *Server) Serve(ctx context.Context, grpcListener, httpListener net.Listener) error {
	ended := make(chan error, 2)
	if grpcListener != nil {
		go func() { ended <- s.gate.GRPC.Serve(grpcListener) }()
	}
	if httpListener != nil && s.config.TLS != nil {
		go func() { ended <- s.http.ServeTLS(gate.Lingering(httpListener), "", "") }()
	} else if httpListener != nil {
		go func() { ended <- s.http.Serve(gate.Lingering(httpListener)) }()
	}
	var err error
	select {
	case <-ctx.Done():
	case err = <-ended:
	}
	s.drain()
	return err
}

// drain stops gRPC before HTTP, so that /healthz tells of the drain while it lasts.
func (s *Server) drain() {
	s.health.Shutdown()
	s.config.Logger.Info("draining")
	s.http.SetKeepAlivesEnabled(false)
	time.Sleep(s.config.DrainDelay)

	ctx, cancel := context.WithTimeout(context.Background(), s.config.DrainTimeout)
	defer cancel()
	s.health.endWatches()
	grpcDrained := await(ctx, s.gate.GRPC.GracefulStop)
	if err := s.http.Shutdown(ctx); grpcDrained && err == nil {
		return
	}
	s.config.Logger.Warn("ending the calls that outlasted the drain")
	s.http.Close()
	// Stop waits for handshakes and handlers, which must not stretch the bound far.
	ctx, cancel = context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	await(ctx, s.gate.GRPC.Stop)
}

// await reports whether f returned before ctx ended.
func await(ctx context.Context, f func()) bool {
	done := make(chan struct{})
	go func() { f(); close(done) }()
	select {
	case <-done:
		return true
	case <-ctx.Done():
		return false
	}
}
