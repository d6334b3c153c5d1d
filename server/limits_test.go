package server_test

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

// everyMethod returns the errors of Solve, SolveBatch and Trace for one problem.
func everyMethod(t *testing.T, c caller, p *pb.Problem) []error {
	_, solveErr := c.solve(t.Context(), &pb.SolveRequest{Problem: p})
	_, batchErr := c.batch(t.Context(), &pb.SolveBatchRequest{Requests: []*pb.SolveRequest{{Problem: p}}})
	_, traceErr := c.trace(t.Context(), &pb.TraceRequest{Problem: p, DeltasOnly: true}).all()
	return []error{solveErr, batchErr, traceErr}
}

func TestSizeLimitsRefuseAndNameTheirFlag(t *testing.T) {
	compressible := paper()
	compressible.Names = slices.Repeat([]string{strings.Repeat("x", 1000)}, 6)
	cases := []struct {
		name, flag string
		limits     server.Limits
		problem    *pb.Problem
		gzip       bool
	}{
		{"message", "--max-message-size", server.Limits{MaxMessageSize: 1000}, uniform(100), false},
		{"decompressed", "--max-message-size", server.Limits{MaxMessageSize: 1000}, compressible, true},
		{"items", "--max-items", server.Limits{MaxItems: 6}, uniform(7), false},
		{"memory", "--max-memory", server.Limits{MaxMemory: 1 << 20}, uniform(8000), false},
	}
	for _, tc := range cases {
		t.Run(tc.name, func(t *testing.T) {
			onEach(t, protocols, server.Config{Limits: tc.limits}, func(t *testing.T, r *running, p protocol) {
				c := r.dialWith(t, p, dialing{gzip: tc.gzip})
				for _, err := range everyMethod(t, c, tc.problem) {
					wantRefusal(t, err, codes.ResourceExhausted, tc.flag)
				}
				solvePaper(t, c)
				if got := r.metric(t, "knapwalk_refusals_total", tc.flag[2:]); got != 3 {
					t.Errorf("%v refusals were counted", got)
				}
				eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
			})
		})
	}
}

func TestMessageOfExactlyTheLimitPasses(t *testing.T) {
	req := &pb.SolveRequest{Problem: paper()}
	req.Problem.Names = slices.Repeat([]string{strings.Repeat("x", 50_000)}, 6)
	for over, want := range []codes.Code{codes.OK, codes.ResourceExhausted} {
		config := server.Config{Limits: server.Limits{MaxMessageSize: int64(proto.Size(req) - over)}}
		onEach(t, transports, config, func(t *testing.T, r *running, p protocol) {
			_, err := r.dialWith(t, p, dialing{gzip: true}).solve(t.Context(), req)
			wantError(t, err, want)
			if want == codes.OK {
				must(r.dial(t, p).solve(t.Context(), req))(t)
			}
		})
	}
}

func TestOversizeMessageIsRefusedUnread(t *testing.T) {
	onEach(t, transports, server.Config{}, func(t *testing.T, r *running, p protocol) {
		err := r.post(t.Context(), t, p, pb.SolverService_Solve_FullMethodName, stalledBody(t.Context(), 1<<30, 0))
		wantError(t, err, codes.ResourceExhausted, "--max-message-size")
	})
}

func TestRefusalReachesACallerThatReadsOnlyAfterSending(t *testing.T) {
	const size = 32 << 20 // more than the sockets hold
	conn := must(net.Dial("tcp", start(t, server.Config{Limits: server.Limits{MaxMessageSize: 1000}}).httpAddr))(t)
	defer conn.Close()
	must(fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/proto\r\nContent-Length: %d\r\n\r\n",
		pb.SolverService_Solve_FullMethodName, size))(t)
	must(conn.Write(make([]byte, size)))(t)
	if answer := string(must(io.ReadAll(conn))(t)); !containsAll(answer, "429", "--max-message-size") {
		t.Errorf("got %q", answer)
	}
}

func TestLimitsCoverABatchAsAWhole(t *testing.T) {
	batchOf := func(n int, p *pb.Problem) *pb.SolveBatchRequest {
		return &pb.SolveBatchRequest{Requests: slices.Repeat([]*pb.SolveRequest{{Problem: p}}, n)}
	}
	onEach(t, protocols, server.Config{Limits: server.Limits{MaxBatch: 3, MaxItems: 18}}, func(t *testing.T, r *running, p protocol) {
		c := r.dial(t, p)
		must(c.batch(t.Context(), batchOf(3, paper())))(t)
		_, err := c.batch(t.Context(), batchOf(4, uniform(2)))
		wantRefusal(t, err, codes.ResourceExhausted, "--max-batch")
		_, err = c.batch(t.Context(), batchOf(3, uniform(7)))
		wantRefusal(t, err, codes.ResourceExhausted, "--max-items")
	})
}

func field(m proto.Message, name string, payload []byte) []byte {
	number := m.ProtoReflect().Descriptor().Fields().ByJSONName(name).Number()
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), payload)
}

func TestMillionsOfEmptyEntriesAreRefusedBeforeTheyExpand(t *testing.T) {
	const n = 2_000_000 // 4 MB on the wire, and from 32 to 300 MB decoded
	inProblem := func(list string) []byte {
		return field(&pb.SolveRequest{}, "problem", bytes.Repeat(field(&pb.Problem{}, list, nil), n))
	}
	cases := []struct {
		flag, method string
		binary       []byte
		json         string
	}{
		{"--max-items", pb.SolverService_Solve_FullMethodName, inProblem("names"), `{"problem":{"names":[` + strings.Repeat(`"",`, n) + `""]}}`},
		{"--max-groups", pb.SolverService_Solve_FullMethodName, inProblem("groups"), `{"problem":{"groups":[` + strings.Repeat(`{},`, n) + `{}]}}`},
		{"--max-items", pb.SolverService_Solve_FullMethodName, field(&pb.SolveRequest{}, "problem", field(&pb.Problem{}, "itemGroups", make([]byte, 2*n))), `{"problem":{"item_groups":[` + strings.Repeat(`0,`, n) + `0]}}`},
		{"--max-batch", pb.SolverService_SolveBatch_FullMethodName, bytes.Repeat(field(&pb.SolveBatchRequest{}, "requests", nil), n), `{"requests":[` + strings.Repeat(`{},`, n) + `{}]}`},
	}
	r := start(t, server.Config{Limits: server.Limits{MaxItems: 100_000, MaxGroups: 100_000}})
	for _, tc := range cases {
		wantLittleAllocated := func(send func()) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			send()
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 15*n {
				t.Errorf("%s: %d bytes were allocated", tc.flag, allocated)
			}
		}
		for _, p := range transports {
			body := enveloped(tc.binary)
			wantLittleAllocated(func() { wantError(t, r.post(t.Context(), t, p, tc.method, body), codes.ResourceExhausted, tc.flag) })
		}
		wantLittleAllocated(func() {
			if got := r.postJSON(t, tc.method, tc.json); got.status != 429 || !strings.Contains(got.body, tc.flag) {
				t.Errorf("got %v", got)
			}
		})
	}
}

func TestUnreadableRequestsAreInvalid(t *testing.T) {
	good := must(proto.Marshal(&pb.SolveRequest{Problem: paper()}))(t)
	whole := func(message []byte) []byte { return envelope(len(message), message) }
	cases := map[string][]byte{
		"ends too soon":         envelope(len(good)+1, good),
		"it ends too soon":      nil,
		"more than one message": append(whole(good), whole(good)...),
		"flags":                 append([]byte{1}, whole(good)[1:]...),
		"has no field 999":      whole(protowire.AppendVarint(protowire.AppendTag(slices.Clone(good), 999, protowire.VarintType), 1)),
		"wrong wire type":       whole([]byte{1 << 3, 1}),
		"UTF-8":                 whole(field(&pb.SolveRequest{}, "problem", field(&pb.Problem{}, "names", []byte{0xff}))),
		"too many pieces":       whole(bytes.Repeat(field(&pb.SolveRequest{}, "problem", field(&pb.Problem{}, "values", make([]byte, 8))), 20_000)),
	}
	onEach(t, transports, server.Config{}, func(t *testing.T, r *running, p protocol) {
		wantError(t, r.post(t.Context(), t, p, pb.SolverService_Solve_FullMethodName, enveloped(good)), codes.OK)
		for cause, body := range cases {
			wantError(t, r.post(t.Context(), t, p, pb.SolverService_Solve_FullMethodName, bytes.NewReader(body)), codes.InvalidArgument, cause)
		}
	})
}

func TestTimeLimitsRefuseAndNameTheirFlag(t *testing.T) {
	config := server.Config{Limits: server.Limits{MaxCallTime: time.Nanosecond, MaxTraceTime: time.Nanosecond}}
	onEach(t, protocols, config, func(t *testing.T, r *running, p protocol) {
		for i, err := range everyMethod(t, r.dial(t, p), paper()) {
			wantRefusal(t, err, codes.DeadlineExceeded, []string{"--max-call-time", "--max-call-time", "--max-trace-time"}[i])
		}
	})
}

func TestTraceTimeEndsAWalkUnderWay(t *testing.T) {
	onEach(t, transports, server.Config{Limits: server.Limits{MaxTraceTime: 200 * time.Millisecond}}, func(t *testing.T, r *running, p protocol) {
		next := r.dial(t, p).trace(t.Context(), longTrace())
		var err error
		for err == nil {
			_, err = next()
			time.Sleep(time.Millisecond) // the trace has thousands of messages
		}
		wantRefusal(t, err, codes.DeadlineExceeded, "--max-trace-time")
	})
}

func TestABurstOfSmallCallsIsServed(t *testing.T) {
	c := start(t, server.Config{}).dial(t, grpcPort)
	var group sync.WaitGroup
	for range 2000 {
		group.Go(func() {
			if resp, err := c.solve(t.Context(), &pb.SolveRequest{Problem: paper()}); err != nil || !near(resp.GetSolution().GetObjective(), 16.75) {
				t.Errorf("got %v, %v", resp, err)
			}
		})
	}
	group.Wait()
}

func TestAFileOfEmptyGroupsIsRefusedBeforeItExpands(t *testing.T) {
	r := start(t, server.Config{Limits: server.Limits{MaxMemory: 64 << 20}})
	file := []byte(`{"groups":[` + strings.Repeat(`{},`, 500_000) + `{}]}`)
	_, err := pb.NewTableServiceClient(dialGRPC(t, r.grpcAddr, dialing{})).ReadTable(t.Context(), &pb.ReadTableRequest{Content: file})
	wantRefusal(t, err, codes.ResourceExhausted, "--max-memory")
}
