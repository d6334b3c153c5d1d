package server_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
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
	loadTime    = 10 * time.Second // after which no call starts
	// loadOverhead is what docs/operations.md allows beyond --max-memory.
	loadOverhead = 512 << 20
)

// loadCall is an encoded request, which all callers share, and the test of its answer.
type loadCall struct {
	method, contentType, encoding string
	body                          []byte
	right                         func(answer []byte) bool
}

// BenchmarkLoad has 64 callers send the largest problems that the default limits
// allow to a process of knapwalk serve. It fails on anything but a right answer or
// a refusal as busy, and if the process's peak memory passes the documented bound.
func BenchmarkLoad(b *testing.B) {
	program := filepath.Join(b.TempDir(), "knapwalk")
	if out, err := exec.Command("go", "build", "-o", program, "../cmd/knapwalk").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	calls := largestCalls(b)
	for _, mix := range []string{"grpc", "connect", "gzip", "json", "batch", "trace", "grpc+connect+gzip+json+batch+trace"} {
		b.Run(mix, func(b *testing.B) {
			process, addresses := startProcess(b, program)
			kinds, until := strings.Split(mix, "+"), time.Now().Add(loadTime)
			var answered, refused atomic.Int64
			var callers sync.WaitGroup
			for i := range loadCallers {
				call := calls[kinds[i%len(kinds)]]
				callers.Go(func() {
					for time.Now().Before(until) {
						switch err := call.run(b, addresses); {
						case err == nil:
							answered.Add(1)
						case strings.Contains(err.Error(), "the server is busy"):
							refused.Add(1)
							time.Sleep(time.Second)
						default:
							b.Errorf("%s in %s: %v", call.method, call.contentType, err)
							return
						}
					}
				})
			}
			callers.Wait()
			peak := peakMemory(b, process)
			if bound := server.DefaultLimits().MaxMemory + loadOverhead; peak > bound || answered.Load() == 0 {
				b.Errorf("%d answers, with a peak of %d MiB against a bound of %d MiB", answered.Load(), peak>>20, bound>>20)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(answered.Load()), "answers")
			b.ReportMetric(float64(refused.Load()), "refusals")
			b.ReportMetric(float64(peak>>20), "peak-MiB")
		})
	}
}

func largestCalls(b *testing.B) map[string]loadCall {
	limits := server.DefaultLimits()
	// Names fill what the numbers leave of the largest message.
	p, named := uniform(limits.MaxItems), uniform(limits.MaxItems)
	named.Names = slices.Repeat([]string{strings.Repeat("x", int(limits.MaxMessageSize)/limits.MaxItems-18)}, limits.MaxItems)
	small := uniform(limits.MaxItems / limits.MaxBatch)
	encode := func(m proto.Message) []byte { return must(proto.Marshal(m))(b) }
	framed := func(message []byte) []byte { return envelope(len(message), message) }
	verified := func(m *pb.Problem) *pb.Solution {
		problem := must(wire.ProblemFromProto(m, false))(b)
		s := must(solver.Solve(b.Context(), problem))(b)
		if err := solver.Verify(problem, s); err != nil {
			b.Fatal(err)
		}
		return wire.SolutionToProto(problem, s, true)
	}
	is := func(m proto.Message) func([]byte) bool {
		want := encode(m)
		return func(answer []byte) bool { return bytes.Equal(answer, want) }
	}
	solution := verified(p)
	sameChoice := func(s *pb.Solution) bool { return slices.Equal(s.GetFull(), solution.GetFull()) }
	solved := is(&pb.SolveResponse{Solution: solution})
	result := &pb.SolveResult{Outcome: &pb.SolveResult_Solution{Solution: verified(small)}}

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

// run uses plain HTTP, since a gRPC client would copy the request for every caller.
func (c loadCall) run(b *testing.B, r *running) error {
	addr, isGRPC := r.httpAddr, c.contentType == "application/grpc"
	if isGRPC {
		addr = r.grpcAddr
	}
	req, _ := http.NewRequest(http.MethodPost, "http://"+addr+"/knapwalk.v1.SolverService/"+c.method, bytes.NewReader(c.body))
	req.Header.Set("Content-Type", c.contentType)
	req.Header.Set("Content-Encoding", c.encoding)
	resp, err := httpClient(b, isGRPC, dialing{}).Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	read := io.ReadAll
	if isGRPC {
		read = lastMessage
	}
	answer, err := read(resp.Body)
	if refusal := resp.Header.Get("Grpc-Message") + resp.Trailer.Get("Grpc-Message"); refusal != "" {
		return errors.New(refusal)
	}
	if err != nil || !c.right(answer) {
		return errors.Join(err, fmt.Errorf("%s: %.200q", resp.Status, answer))
	}
	return nil
}

func lastMessage(r io.Reader) (message []byte, err error) {
	for header := make([]byte, 5); err == nil; {
		if _, err = io.ReadFull(r, header); err == nil {
			message = make([]byte, binary.BigEndian.Uint32(header[1:]))
			_, err = io.ReadFull(r, message)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return message, err
}

func startProcess(b *testing.B, program string) (*os.Process, *running) {
	cmd := exec.Command(program, "serve", "--grpc-addr", "127.0.0.1:0", "--http-addr", "127.0.0.1:0")
	cmd.Env = []string{}
	log := bufio.NewReader(must(cmd.StderrPipe())(b))
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	var listening map[string]string
	if err := json.Unmarshal(must(log.ReadBytes('\n'))(b), &listening); err != nil {
		b.Fatal(err)
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	return cmd.Process, &running{grpcAddr: listening["grpc_addr"], httpAddr: listening["http_addr"]}
}

// peakMemory returns the greatest resident set that the process has had.
func peakMemory(b *testing.B, process *os.Process) int64 {
	_, rest, _ := strings.Cut(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/status", process.Pid)))(b)), "VmHWM:")
	var kib int64
	must(fmt.Sscan(rest, &kib))(b)
	return kib << 10
}
