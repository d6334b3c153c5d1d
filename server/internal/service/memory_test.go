package service

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// discarding is the stream of a Trace that nobody reads.
type discarding struct {
	grpc.ServerStream
	ctx context.Context
}

func (d discarding) Context() context.Context { return d.ctx }

func (discarding) Send(m *pb.TraceResponse) error {
	_, err := proto.Marshal(m)
	return err
}

// peakGrowth samples the live heap while work runs, with the collector kept busy.
func peakGrowth(work func()) (peak int64) {
	live := func() int64 {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	runtime.GC()
	before, done := live(), make(chan struct{})
	go func() { work(); close(done) }()
	for {
		select {
		case <-done:
			return max(peak, live()-before)
		case <-time.After(200 * time.Microsecond):
			peak = max(peak, live()-before)
		}
	}
}

// BenchmarkMemoryPerItem fails if a call takes more memory than it is charged.
func BenchmarkMemoryPerItem(b *testing.B) {
	s := &Solver{Guard: limits.NewGuard(limits.Limits{})}
	measure := func(name string, p *pb.Problem, use limits.Use, req *pb.SolveRequest) {
		req.Problem, req.IncludeAmounts = p, true
		b.Run(name, func(b *testing.B) {
			ctx, call, cancel := s.Guard.Begin(b.Context(), use)
			defer cancel()
			defer call.Release()
			var err error
			took := peakGrowth(func() {
				if use == limits.Streaming {
					err = s.Trace(&pb.TraceRequest{Problem: p, DeltasOnly: true}, discarding{ctx: ctx})
					return
				}
				var resp *pb.SolveResponse
				if resp, err = s.Solve(ctx, req); err == nil {
					_, err = proto.Marshal(resp)
				}
			})
			charged, n := s.Guard.Memory.Held(), float64(len(p.GetValues()))
			if err != nil || took > charged {
				b.Errorf("took %d bytes and was charged %d; %v", took, charged, err)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(took)/n, "taken/item")
			b.ReportMetric(float64(charged)/n, "charged/item")
		})
	}
	for _, family := range append(families.Hard, families.Uniform) {
		p := wire.ProblemToProto(family.New(200_000, 1))
		measure("Solve/"+family.Name, p, limits.Solving, &pb.SolveRequest{})
		measure("Explain/"+family.Name, p, limits.Solving, &pb.SolveRequest{Explain: true})
		measure("Alternatives/"+family.Name, p, limits.Solving, &pb.SolveRequest{MaxAlternatives: 20})
		measure("Trace/"+family.Name, p, limits.Streaming, &pb.SolveRequest{})
	}
	for _, groups := range []int{0, 10, 200_000} {
		for _, whole := range []bool{false, true} {
			p := wire.ProblemToProto(families.Uniform.New(200_000, 1))
			p.WholeItems, p.Count = whole, new(50_000.0)
			for j := 0; groups > 0 && j < len(p.GetValues()); j++ {
				if p.ItemGroups = append(p.ItemGroups, uint32(j%groups)); j < groups {
					p.Groups = append(p.Groups, &pb.Group{MaxCount: new(float64(max(1, 60_000/groups)))})
				}
			}
			measure(fmt.Sprintf("Solve/groups=%d/whole=%v", groups, whole), p, limits.Solving, &pb.SolveRequest{})
			if !whole {
				p.LowerBounds = slices.Repeat([]float64{0.01}, len(p.GetValues()))
				measure(fmt.Sprintf("Solve/groups=%d/lower", groups), p, limits.Solving, &pb.SolveRequest{})
				measure(fmt.Sprintf("Trace/groups=%d/lower", groups), p, limits.Streaming, &pb.SolveRequest{})
			}
		}
	}
	p := wire.ProblemToProto(families.Uniform.New(200_000, 1))
	for seed := range uint64(4) {
		p.Constraints = append(p.Constraints, &pb.Constraint{Coefficients: families.Uniform.New(200_000, 2+seed).Weights, Max: new(p.GetCount() * 0.48)})
	}
	measure("Constraints", p, limits.Solving, &pb.SolveRequest{})
	p = wire.ProblemToProto(families.Uniform.New(20_000, 1))
	p.WholeItems, p.Count = true, new(5000.0)
	measure("Best", p, limits.Solving, &pb.SolveRequest{Best: 20})
	measure("RatioList", rising(2000), limits.Solving, &pb.SolveRequest{Method: pb.Method_METHOD_RATIO_LIST})
}

// rising returns a problem in which every pair of items has a ratio.
func rising(n int) *pb.Problem {
	p := &pb.Problem{Budget: new(float64(n)), Count: new(1.5)}
	for j := range n {
		p.Values, p.Weights = append(p.Values, float64(j*j)), append(p.Weights, float64(j))
	}
	return p
}
