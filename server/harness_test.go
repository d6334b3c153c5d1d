package server_test

import (
	"bytes"
	"context"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server"
)

func TestMain(m *testing.M) {
	if kind := os.Getenv(asBare); kind != "" {
		log.Fatal(serveBare(kind))
	}
	goleak.VerifyTestMain(m)
}

// patience is how long a test waits for what must happen. Only a failing test uses it up.
const patience = time.Minute

// running is a complete server on loopback.
type running struct {
	grpcAddr, httpAddr string
	config             server.Config
	log                lockedBuffer
	stop               context.CancelFunc
	stopped            chan struct{}
}

func start(t testing.TB, config server.Config, prepare ...func(*server.Server)) *running {
	t.Helper()
	grpcListener, httpListener := listen(t), listen(t)
	r := &running{grpcAddr: grpcListener.Addr().String(), httpAddr: httpListener.Addr().String(), stopped: make(chan struct{})}
	config.Logger = slog.New(slog.NewJSONHandler(&r.log, nil))
	if config.DrainTimeout == 0 {
		config.DrainTimeout = 10 * time.Millisecond
	}
	r.config = config
	s := must(server.New(config))(t)
	for _, apply := range prepare {
		apply(s)
	}
	var ctx context.Context
	ctx, r.stop = context.WithCancel(context.Background())
	go func() {
		defer close(r.stopped)
		if err := s.Serve(ctx, grpcListener, httpListener); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { r.stop(); <-r.stopped })
	return r
}

func listen(t testing.TB) net.Listener { return must(net.Listen("tcp", "127.0.0.1:0"))(t) }

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// fetch makes a plain request of the HTTP port. headers are names and values in turn.
func (r *running) fetch(t testing.TB, method, path, body string, headers ...string) reply {
	t.Helper()
	req := must(http.NewRequestWithContext(t.Context(), method, "http://"+r.httpAddr+path, strings.NewReader(body)))(t)
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	req.Host, req.Close = req.Header.Get("Host"), true
	resp, err := http.DefaultTransport.RoundTrip(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	return reply{resp.StatusCode, resp.Header, string(must(io.ReadAll(resp.Body))(t))}
}

type reply struct {
	status int
	header http.Header
	body   string
}

// metric sums the series whose name and labels hold all of parts.
func (r *running) metric(t testing.TB, parts ...string) (sum float64) {
	t.Helper()
	page := r.fetch(t, http.MethodGet, "/metrics", "", "Authorization", "Bearer "+strings.Join(r.config.Tokens[:min(1, len(r.config.Tokens))], ""))
	found := false
	for line := range strings.Lines(page.body) {
		series, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		if containsAll(series, parts...) {
			sum, found = sum+must(strconv.ParseFloat(value, 64))(t), true
		}
	}
	if !found {
		t.Fatalf("there is no metric %v", parts)
	}
	return sum
}

func (r *running) held(t testing.TB) float64 { return r.metric(t, "knapwalk_memory_held_bytes") }

func containsAll(text string, parts ...string) bool {
	for _, part := range parts {
		if !strings.Contains(text, part) {
			return false
		}
	}
	return true
}

func eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// wantError checks the code of err and parts of its message.
func wantError(t testing.TB, err error, code codes.Code, parts ...string) {
	t.Helper()
	if s := status.Convert(err); s.Code() != code || !containsAll(s.Message(), parts...) {
		t.Fatalf("got %v, want %v with %q", err, code, parts)
	}
}

// wantRefusal checks that err names flag, for people and for programs.
func wantRefusal(t testing.TB, err error, code codes.Code, flag string) {
	t.Helper()
	wantError(t, err, code, flag)
	if got := detail[*errdetails.ErrorInfo](err).GetMetadata()["flag"]; got != flag {
		t.Fatalf("the ErrorInfo names %q, want %q", got, flag)
	}
}

func detail[T any](err error) (found T) {
	for _, d := range status.Convert(err).Details() {
		if match, ok := d.(T); ok {
			found = match
		}
	}
	return found
}

type lockedBuffer struct {
	mu   sync.Mutex
	data bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.data.String()
}
