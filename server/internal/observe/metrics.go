// Package observe holds the interceptors that report on calls: metrics, log lines and traces.
package observe

import (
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
	Calls  *grpcprom.ServerMetrics
	Panics prometheus.Counter

	registry      *prometheus.Registry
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
		Calls: grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram(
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
	registry.MustRegister(m.Calls, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// CountWork is an interceptor that counts items, pivots and refusals.
func (m *Metrics) CountWork(service any, s grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	err := handler(service, s)
	if call := limits.CallFrom(s.Context()); call != nil {
		m.items.Add(float64(call.Items))
		m.pivots.Add(float64(call.Pivots))
	}
	if flag := refusedBy(err); flag != "" {
		m.refusals.WithLabelValues(string(flag)).Inc()
	}
	return err
}

// refusedBy returns the flag of the limit or guard that caused err, if one did.
func refusedBy(err error) limits.Flag {
	if refusal, ok := errors.AsType[*limits.Refusal](err); ok {
		return refusal.Flag
	}
	if status.Code(err) == codes.Unauthenticated {
		return limits.TokenFile
	}
	return ""
}
