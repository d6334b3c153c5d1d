package server_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"connectrpc.com/connect"
)

// loadCall is an encoded request, which all callers share, and the test of its answer.
type loadCall struct {
	method, contentType, encoding string
	body                          []byte
	right                         func(answer []byte) bool
}

// flood has callers send the calls until the given function returns, and counts the outcomes.
// A caller pauses for a second after a refusal as busy. Anything else but a right answer is an error.
func flood(b *testing.B, r *running, callers int, calls []loadCall, until func(answered *atomic.Int64)) (answers, refusals int64) {
	ctx, stop := context.WithCancel(b.Context())
	var answered, refused atomic.Int64
	var group sync.WaitGroup
	for i := range callers {
		call := calls[i%len(calls)]
		client := httpClient(b, call.contentType == "application/grpc", dialing{})
		group.Go(func() {
			for ctx.Err() == nil {
				switch err := call.run(ctx, client, r); {
				case ctx.Err() != nil:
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
	until(&answered)
	stop()
	group.Wait()
	return answered.Load(), refused.Load()
}

// report gives a benchmark's figure, and fails it if that misses its target.
func report(b *testing.B, figure float64, unit string, met bool) {
	b.ReportMetric(0, "ns/op")
	if b.ReportMetric(figure, unit); !met {
		b.Errorf("%.3g %s misses the target", figure, unit)
	}
}

// run uses plain HTTP, since a gRPC client would copy the request for every caller.
func (c loadCall) run(ctx context.Context, client connect.HTTPClient, r *running) error {
	addr, isGRPC := r.httpAddr, c.contentType == "application/grpc"
	if isGRPC {
		addr = r.grpcAddr
	}
	req, _ := http.NewRequestWithContext(ctx, http.MethodPost, "http://"+addr+"/knapwalk.v1.SolverService/"+c.method, bytes.NewReader(c.body))
	req.Header.Set("Content-Type", c.contentType)
	req.Header.Set("Content-Encoding", c.encoding)
	resp, err := client.Do(req)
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

// buildProgram returns the path of knapwalk, or that in $LOAD_PROGRAM to measure another build.
func buildProgram(b *testing.B) string {
	if program := os.Getenv("LOAD_PROGRAM"); program != "" {
		return program
	}
	program := filepath.Join(b.TempDir(), "knapwalk")
	if out, err := exec.Command("go", "build", "-o", program, "../cmd/knapwalk").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return program
}

func startProcess(b *testing.B, program string, env ...string) (*os.Process, *running) {
	cmd := exec.Command(program, "serve", "--grpc-addr", "127.0.0.1:0", "--http-addr", "127.0.0.1:0")
	cmd.Env = append([]string{}, env...)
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
