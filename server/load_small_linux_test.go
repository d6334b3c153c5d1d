package server_test

import (
	"context"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"

	"github.com/knapwalk/knapwalk/client"
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// repeat has callers make a call over and over until the given function returns.
func repeat(b *testing.B, callers int, call func(context.Context) error, until func(done *atomic.Int64)) {
	ctx, stop := context.WithCancel(b.Context())
	var done atomic.Int64
	var group sync.WaitGroup
	for range callers {
		group.Go(func() {
			for ctx.Err() == nil {
				if err := call(ctx); err != nil && ctx.Err() == nil {
					b.Error(err)
					return
				}
				done.Add(1)
			}
		})
	}
	until(&done)
	stop()
	group.Wait()
}

func rateOver(d time.Duration, done *atomic.Int64) float64 {
	before, start := done.Load(), time.Now()
	time.Sleep(d)
	return float64(done.Load()-before) / time.Since(start).Seconds()
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// BenchmarkLoadSmallCalls compares the rate of calls of 100 items from 32 callers to knapwalk serve,
// with its log read from a pipe, and to two default gRPC servers: one that solves, and one that
// answers with nothing. It gives the medians of 9 rounds, and fails under 75% of the one that solves.
func BenchmarkLoadSmallCalls(b *testing.B) {
	_, complete := startProcess(b, buildProgram(b))
	_, bare := startProcess(b, os.Args[0], asBare+"=solving")
	_, idle := startProcess(b, os.Args[0], asBare+"=idle")
	addresses := []string{complete.grpcAddr, bare.grpcAddr, idle.grpcAddr}
	req := &pb.SolveRequest{Problem: uniform(100)}
	var ours, ofBare, ofIdle []float64
	for range 9 {
		var rates [3]float64
		for i, address := range addresses {
			stub := pb.NewSolverServiceClient(dialGRPC(b, address, dialing{}))
			repeat(b, 32, func(ctx context.Context) error { _, err := stub.Solve(ctx, req); return err }, func(done *atomic.Int64) {
				time.Sleep(50 * time.Millisecond)
				rates[i] = rateOver(250*time.Millisecond, done)
			})
		}
		ours, ofBare, ofIdle = append(ours, rates[0]), append(ofBare, rates[0]/rates[1]), append(ofIdle, rates[0]/rates[2])
	}
	b.ReportMetric(median(ours), "calls/s")
	b.ReportMetric(median(ofIdle), "of-idle")
	report(b, median(ofBare), "of-bare", median(ofBare) >= 0.75)
}

// BenchmarkLoadBesideSearches compares the median time of a small call beside
// eight searches for whole items with that on an idle server. It fails above 5 times.
func BenchmarkLoadBesideSearches(b *testing.B) {
	_, r := startProcess(b, buildProgram(b))
	small, searcher, req := r.dial(b, grpcPort), r.dial(b, grpcPort), &pb.SolveRequest{Problem: uniform(100)}
	latency := func() float64 {
		var times []float64
		for end := time.Now().Add(2 * time.Second); time.Now().Before(end); time.Sleep(time.Millisecond) {
			start := time.Now()
			must(small.solve(b.Context(), req))(b)
			times = append(times, float64(time.Since(start).Microseconds()))
		}
		return median(times)
	}
	idle, search := latency(), endlessSearch()
	repeat(b, 8, func(ctx context.Context) error { _, err := searcher.solve(ctx, search); return err }, func(*atomic.Int64) {
		time.Sleep(time.Second)
		busy := latency()
		b.ReportMetric(idle, "µs-idle")
		report(b, busy/idle, "times-slower", busy <= 5*idle)
	})
}

// BenchmarkLoadFrozenReplica freezes the one of two replicas that serves a Trace, under eight
// callers. It fails unless, within 5 s, the Trace goes on and calls are at half of their rate.
func BenchmarkLoadFrozenReplica(b *testing.B) {
	program := buildProgram(b)
	first, one := startProcess(b, program)
	second, other := startProcess(b, program)
	c := must(client.New(one.grpcAddr+","+other.grpcAddr, client.WithDialOptions(grpc.WithStaticStreamWindowSize(64<<10))))(b)
	defer c.Close()
	small := families.Uniform.New(100, 1)
	repeat(b, 8, func(ctx context.Context) error { _, err := c.Solve(ctx, small); return err }, func(done *atomic.Int64) {
		time.Sleep(time.Second / 2)
		before := rateOver(time.Second, done)
		after := make(chan float64, 1)
		ctx, cancel := context.WithTimeout(b.Context(), 15*time.Second)
		defer cancel()
		var last time.Time
		var pause time.Duration
		_, err := c.Trace(ctx, families.Uniform.New(100_000, 1), func(e solver.Pivot) error {
			if e.Step == 0 {
				victim := first
				if other.metric(b, "grpc_server_started_total", "Trace") > 0 {
					victim = second
				}
				time.AfterFunc(4*time.Second, func() { after <- rateOver(time.Second, done) })
				last = time.Now()
				return victim.Signal(syscall.SIGSTOP)
			}
			pause, last = max(pause, time.Since(last)), time.Now()
			return nil
		}, solver.ToEnd())
		if err != nil {
			b.Error(err)
			return
		}
		share := <-after / before
		report(b, share, "of-rate-in-second-5", share >= 0.5)
		report(b, pause.Seconds(), "s-trace-pause", pause <= 5*time.Second)
	})
}
