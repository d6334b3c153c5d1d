package client_test

import (
	"log/slog"
	"net"
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/server"
	"github.com/knapwalk/knapwalk/solver"
)

// serveComplete runs the server of knapwalk serve, with all its middleware, until the benchmark ends.
func serveComplete(b *testing.B) string {
	s, err := server.New(server.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		b.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		b.Fatal(err)
	}
	stopped := make(chan error)
	go func() { stopped <- s.Serve(b.Context(), listener, nil) }()
	b.Cleanup(func() {
		if err := <-stopped; err != nil {
			b.Error(err)
		}
	})
	return listener.Addr().String()
}

// BenchmarkTrace times a whole walk over loopback against the same walk in the process.
func BenchmarkTrace(b *testing.B) {
	c, p := connect(b, serveComplete(b)), families.Uniform.New(1_000_000, 1)
	var local, remote time.Duration
	for b.Loop() {
		start := time.Now()
		if _, err := solver.Trace(b.Context(), p, ignore, solver.ToEnd()); err != nil {
			b.Fatal(err)
		}
		local += time.Since(start)
		start = time.Now()
		if _, err := c.Trace(b.Context(), p, ignore, solver.ToEnd()); err != nil {
			b.Fatal(err)
		}
		remote += time.Since(start)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(remote.Seconds()/float64(b.N), "s/remote")
	b.ReportMetric(remote.Seconds()/local.Seconds(), "remote/local")
}
