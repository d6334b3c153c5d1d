// Package observe holds the interceptors that report on calls: metrics, log lines and traces.
package observe

import (
	"context"
	"errors"
	"net/http"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Metrics are the Prometheus metrics of one server.
type Metrics struct {
	Panics prometheus.Counter

	registry      *prometheus.Registry
	calls         *grpcprom.ServerMetrics
	items, pivots prometheus.Counter
	refusals      *prometheus.CounterVec
}

// NewMetrics returns metrics in a registry of their own.
func NewMetrics(memory *limits.Memory) *Metrics {
	registry := prometheus.NewRegistry()
	factory := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return factory.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	m := &Metrics{
		calls: grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram(
			grpcprom.WithHistogramBuckets(prometheus.ExponentialBuckets(1e-4, 4, 12)))),
		Panics:   counter("knapwalk_panics_total", "Panics recovered."),
		registry: registry,
		items:    counter("knapwalk_items_total", "Items in the problems of admitted calls."),
		pivots:   counter("knapwalk_pivots_total", "Pivot events sent."),
		refusals: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "knapwalk_refusals_total", Help: "Calls refused, by the flag of the limit or guard.",
		}, []string{"flag"}),
	}
	for _, flag := range limits.Flags() {
		m.refusals.WithLabelValues(string(flag))
	}
	factory.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "knapwalk_memory_held_bytes", Help: "Memory that calls in flight hold, out of --max-memory.",
	}, func() float64 { return float64(memory.Held()) })
	registry.MustRegister(m.calls, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// Expect starts the series of s's methods at zero.
func (m *Metrics) Expect(s *grpc.Server) { m.calls.InitializeMetrics(s) }

// Refused counts a refusal.
func (m *Metrics) Refused(flag limits.Flag) { m.refusals.WithLabelValues(string(flag)).Inc() }

// Counting returns an interceptor that counts calls, items, pivots and refusals.
func (m *Metrics) Counting() grpc.StreamServerInterceptor {
	unary, streaming := m.calls.UnaryServerInterceptor(), m.calls.StreamServerInterceptor()
	return func(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) (err error) {
		if info.IsServerStream || info.IsClientStream {
			err = streaming(service, s, info, handler)
		} else { // which the stream interceptor would label bidi_stream
			_, err = unary(s.Context(), nil, &grpc.UnaryServerInfo{FullMethod: info.FullMethod},
				func(context.Context, any) (any, error) { return nil, handler(service, s) })
		}
		if call := limits.CallFrom(s.Context()); call != nil {
			m.items.Add(float64(call.Items))
			m.pivots.Add(float64(call.Pivots))
		}
		if flag := refusedBy(err); flag != "" {
			m.Refused(flag)
		}
		return err
	}
}

// refusedBy returns the flag of the limit or guard that caused err, if one did.
func refusedBy(err error) limits.Flag {
	if err == nil {
		return ""
	}
	if refusal, ok := errors.AsType[*limits.Refusal](err); ok {
		return refusal.Flag
	}
	if status.Code(err) == codes.Unauthenticated {
		return limits.TokenFile
	}
	return ""
}
