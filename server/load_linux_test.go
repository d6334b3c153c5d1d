package server_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server"
	"github.com/knapwalk/knapwalk/solver"
)

const (
	loadCallers = 64
	loadTime    = 6 * time.Second // of each mix, or until its fourth answer
	// loadOverhead is what docs/operations.md allows beyond --max-memory.
	loadOverhead = 512 << 20
)

// BenchmarkLoadMemory has 64 callers send the largest problems that the default limits
// allow to a process of knapwalk serve. It fails on anything but a right answer or
// a refusal as busy, and if the process's peak memory passes the documented bound.
func BenchmarkLoadMemory(b *testing.B) {
	program, calls := buildProgram(b), largestCalls(b)
	for _, mix := range []string{"grpc", "connect", "gzip", "json", "batch", "trace", "grpc+connect+gzip+json+batch+trace"} {
		b.Run(mix, func(b *testing.B) {
			process, addresses := startProcess(b, program)
			var mixed []loadCall
			for kind := range strings.SplitSeq(mix, "+") {
				mixed = append(mixed, calls[kind])
			}
			answers, refusals := flood(b, addresses, loadCallers, mixed, func(answered *atomic.Int64) {
				time.Sleep(loadTime)
				eventually(b, "four calls are answered", func() bool { return answered.Load() >= 4 })
			})
			peak := peakMemory(b, process)
			report(b, float64(peak>>20), "peak-MiB", peak <= server.DefaultLimits().MaxMemory+loadOverhead)
			b.ReportMetric(float64(answers), "answers")
			b.ReportMetric(float64(refusals), "refusals")
		})
	}
}

// BenchmarkLoadLargeCalls compares the rate of calls of 5 million items from 64 callers with
// the best rate from fewer. It fails under 70%.
func BenchmarkLoadLargeCalls(b *testing.B) {
	const warmUp, measured = 2 * time.Second, 4 * time.Second
	program, p := buildProgram(b), uniform(server.DefaultLimits().MaxItems)
	body := must(proto.Marshal(&pb.SolveRequest{Problem: p}))(b)
	want := must(proto.Marshal(&pb.SolveResponse{Solution: verified(b, p, false)}))(b)
	right := func(answer []byte) bool { return bytes.Equal(answer, want) }
	for port, call := range map[string]loadCall{
		"grpc": {"Solve", "application/grpc", "", envelope(len(body), body), right},
		"http": {"Solve", "application/proto", "", body, right},
	} {
		b.Run(port, func(b *testing.B) {
			_, r := startProcess(b, program)
			var rate, best float64
			for _, callers := range []int{2, 4, loadCallers} {
				flood(b, r, callers, []loadCall{call}, func(answered *atomic.Int64) {
					time.Sleep(warmUp)
					before := answered.Load()
					time.Sleep(measured)
					rate = float64(answered.Load()-before) / measured.Seconds()
				})
				best = max(best, rate)
				b.ReportMetric(rate, fmt.Sprintf("calls/s@%d", callers))
			}
			report(b, rate/best, "of-best", rate >= 0.7*best)
		})
	}
}

func verified(b *testing.B, m *pb.Problem, includeAmounts bool) *pb.Solution {
	problem := must(wire.ProblemFromProto(m, false))(b)
	s := must(solver.Solve(b.Context(), problem))(b)
	if err := solver.Verify(problem, s); err != nil {
		b.Fatal(err)
	}
	return wire.SolutionToProto(problem, s, includeAmounts)
}

func largestCalls(b *testing.B) map[string]loadCall {
	limits := server.DefaultLimits()
	// Names fill what the numbers leave of the largest message.
	p, named := uniform(limits.MaxItems), uniform(limits.MaxItems)
	named.Names = slices.Repeat([]string{strings.Repeat("x", int(limits.MaxMessageSize)/limits.MaxItems-18)}, limits.MaxItems)
	small := uniform(limits.MaxItems / limits.MaxBatch)
	encode := func(m proto.Message) []byte { return must(proto.Marshal(m))(b) }
	framed := func(message []byte) []byte { return envelope(len(message), message) }
	is := func(m proto.Message) func([]byte) bool {
		want := encode(m)
		return func(answer []byte) bool { return bytes.Equal(answer, want) }
	}
	solution := verified(b, p, true)
	sameChoice := func(s *pb.Solution) bool { return slices.Equal(s.GetFull(), solution.GetFull()) }
	solved := is(&pb.SolveResponse{Solution: solution})
	result := &pb.SolveResult{Outcome: &pb.SolveResult_Solution{Solution: verified(b, small, true)}}

	solve := encode(&pb.SolveRequest{Problem: named, IncludeAmounts: true})
	var zipped bytes.Buffer
	zipper := must(gzip.NewWriterLevel(&zipped, gzip.BestSpeed))(b)
	must(zipper.Write(solve))(b)
	zipper.Close()
	batch := &pb.SolveBatchRequest{Requests: slices.Repeat([]*pb.SolveRequest{{Problem: small, IncludeAmounts: true}}, limits.MaxBatch)}
	return map[string]loadCall{
		"grpc":    {"Solve", "application/grpc", "", framed(solve), solved},
		"connect": {"Solve", "application/proto", "", solve, solved},
		"gzip":    {"Solve", "application/proto", "gzip", zipped.Bytes(), solved},
		"batch":   {"SolveBatch", "application/grpc", "", framed(encode(batch)), is(&pb.SolveBatchResponse{Results: slices.Repeat([]*pb.SolveResult{result}, limits.MaxBatch)})},
		"json": {"Solve", "application/json", "", must(protojson.Marshal(&pb.SolveRequest{Problem: p, IncludeAmounts: true}))(b), func(answer []byte) bool {
			var m pb.SolveResponse
			return protojson.Unmarshal(answer, &m) == nil && proto.Equal(m.GetSolution(), solution)
		}},
		"trace": {"Trace", "application/grpc", "", framed(encode(&pb.TraceRequest{Problem: named, DeltasOnly: true})), func(answer []byte) bool {
			var m pb.TraceResponse
			return proto.Unmarshal(answer, &m) == nil && sameChoice(m.GetSolution())
		}},
	}
}
