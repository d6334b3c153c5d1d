package client_test

import (
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// BenchmarkTrace times a whole walk over loopback against the same walk in the process.
func BenchmarkTrace(b *testing.B) {
	c, p := connect(b, serve(b)), families.Uniform.New(1_000_000, 1)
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
