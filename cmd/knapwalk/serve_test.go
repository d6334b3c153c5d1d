package main

import (
	"bufio"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/knapwalk/knapwalk/internal/tlsfiles"
	"github.com/knapwalk/knapwalk/internal/tlsfiles/tlstest"
	"github.com/knapwalk/knapwalk/server"
)

// serving is a process of knapwalk serve.
type serving struct {
	GRPCAddr string `json:"grpc_addr"`
	HTTPAddr string `json:"http_addr"`
	cmd      *exec.Cmd

	mu  sync.Mutex
	log strings.Builder
}

// logged reports how often the log holds text.
func (s *serving) logged(text string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return strings.Count(s.log.String(), text)
}

func (s *serving) record(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.log.WriteString(line + "\n")
}

// startServing returns once the server listens on free ports. It is killed when the test ends.
func startServing(t *testing.T, env []string, args ...string) *serving {
	t.Helper()
	s := &serving{cmd: command(t, append([]string{"serve", "--grpc-addr", "127.0.0.1:0", "--http-addr", "127.0.0.1:0"}, args...)...)}
	s.cmd.Env = append(s.cmd.Env, env...)
	log, err := s.cmd.StderrPipe()
	if err == nil {
		err = s.cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.cmd.Wait() })
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if json.Unmarshal(lines.Bytes(), s) == nil && s.GRPCAddr != "" {
			go func() {
				for lines.Scan() {
					s.record(lines.Text())
				}
			}()
			return s
		}
		s.record(lines.Text())
	}
	t.Fatalf("the server ended before it listened:\n%s", &s.log)
	return nil
}

func (s *serving) terminate(t *testing.T) {
	t.Helper()
	if err := s.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
}

// postPaper solves the paper's example with JSON. headers are names and values in turn.
func postPaper(t *testing.T, client *http.Client, origin string, headers ...string) (status int, body string) {
	t.Helper()
	problem, err := os.ReadFile(paper)
	if err != nil {
		t.Fatal(err)
	}
	req, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, origin+"/knapwalk.v1.SolverService/Solve",
		strings.NewReader(`{"problem":`+string(problem)+`}`))
	req.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	resp, err := client.Do(req)
	if err != nil {
		return 0, err.Error()
	}
	defer resp.Body.Close()
	data, _ := io.ReadAll(resp.Body)
	return resp.StatusCode, string(data)
}

func TestServeFlagsWinOverVariables(t *testing.T) {
	env := []string{"KNAPWALK_MAX_ITEMS=5"}
	if status, body := postPaper(t, http.DefaultClient, "http://"+startServing(t, env).HTTPAddr); status != 429 || !strings.Contains(body, "--max-items") {
		t.Errorf("with the variable: got %d %s", status, body)
	}
	if status, body := postPaper(t, http.DefaultClient, "http://"+startServing(t, env, "--max-items", "6").HTTPAddr); status != 200 {
		t.Errorf("with the flag too: got %d %s", status, body)
	}
	t.Setenv("KNAPWALK_MAX_MEMORY", "lots")
	if err := bindEnv(newServeCommand().Flags()); err == nil || !strings.Contains(err.Error(), "KNAPWALK_MAX_MEMORY") {
		t.Errorf("a bad variable gave %v", err)
	}
}

func TestServeWithMutualTLSAndTokensFromFiles(t *testing.T) {
	ours, theirs := tlstest.New(t), tlstest.New(t)
	tokens := writeFile(t, "tokens", []byte("\ufeff# pipelines\r\nfirst\r\n\r\n  second  \r\n"))
	s := startServing(t, nil, "--tls-cert", ours.Cert, "--tls-key", ours.Key, "--tls-client-ca", theirs.Cert, "--token-file", tokens)
	for _, tc := range []struct {
		identity tlstest.Files
		token    string
		want     int
	}{{theirs, "first", 200}, {theirs, "second", 200}, {theirs, "# pipelines", 401}, {tlstest.Files{}, "first", 0}} {
		config, err := tlsfiles.Client(ours.Cert, tc.identity.Cert, tc.identity.Key)
		if err != nil {
			t.Fatal(err)
		}
		client := &http.Client{Transport: &http.Transport{TLSClientConfig: config}}
		if status, body := postPaper(t, client, "https://"+s.HTTPAddr, "Authorization", "Bearer "+tc.token); status != tc.want {
			t.Errorf("%+v: got %d %s", tc, status, body)
		}
	}
}

func TestServeRefusesBadSettings(t *testing.T) {
	files, empty := tlstest.New(t), writeFile(t, "empty", []byte("# none yet\n"))
	for _, tc := range []struct {
		args   []string
		status int
		cause  string
	}{
		{[]string{"--max-items", "0"}, exitUsage, "above 0"},
		{[]string{"--stall-timeout", "30"}, exitUsage, "with its unit"},
		{[]string{"--http-addr", ""}, exitUsage, "host:port"},
		{[]string{"--grpc-addr", "off"}, exitUsage, "both"},
		{[]string{"--tls-cert", files.Cert}, exitUsage, "--tls-key"},
		{[]string{"--tls-client-ca", files.Cert}, exitUsage, "--tls-cert"},
		{[]string{"--cors-origin", "app.example"}, exitUsage, "https://host"},
		{[]string{"--tls-cert", empty, "--tls-key", files.Key}, exitError, empty},
		{[]string{"--tls-cert", files.Cert, "--tls-key", files.Key, "--tls-client-ca", empty}, exitError, "no PEM certificate"},
		{[]string{"--token-file", empty}, exitError, "holds no token"},
		{[]string{"--token-file", writeFile(t, "spaced", []byte("ok\ntwo words"))}, exitError, "line 2"},
		{[]string{"--grpc-addr", startServing(t, nil).GRPCAddr}, exitError, "--grpc-addr"},
	} {
		got := knapwalk(t, "", append([]string{"serve", "--grpc-addr", "127.0.0.1:0", "--http-addr", "off"}, tc.args...)...)
		if got.status != tc.status || !strings.Contains(got.stderr, tc.cause) {
			t.Errorf("%q: got %+v, want status %d and %q", tc.args, got, tc.status, tc.cause)
		}
	}
}

func TestServeWarnsWhenExposed(t *testing.T) {
	files := tlstest.New(t)
	secure, err := tlsfiles.Server(files.Cert, files.Key, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, tc := range []struct {
		ip     net.IP
		config server.Config
		want   string
	}{
		{net.IPv6loopback, server.Config{}, ""},
		{net.IPv4zero, server.Config{}, "neither TLS nor tokens"},
		{net.IPv6unspecified, server.Config{Tokens: []string{"x"}}, "in the clear"},
		{net.IPv4zero, server.Config{TLS: secure}, ""},
	} {
		var log strings.Builder
		tc.config.Logger = slog.New(slog.NewTextHandler(&log, nil))
		warnIfExposed(tc.config, &net.TCPAddr{IP: tc.ip})
		if !strings.Contains(log.String(), tc.want) || (tc.want == "") != (log.Len() == 0) {
			t.Errorf("%v: got %q, want %q", tc.ip, log.String(), tc.want)
		}
	}
}

func TestServeReportsNotServingAfterSIGTERMAndStillAnswers(t *testing.T) {
	s := startServing(t, nil, "--drain-delay", "1m")
	s.terminate(t)
	for status := 0; status != http.StatusServiceUnavailable; {
		resp, err := http.Get("http://" + s.HTTPAddr + "/healthz")
		if err != nil { // a connection kept from before the drain was closed under the request
			resp, err = http.Get("http://" + s.HTTPAddr + "/healthz")
		}
		if err != nil {
			t.Fatal(err)
		}
		resp.Body.Close()
		status = resp.StatusCode
	}
	if status, body := postPaper(t, http.DefaultClient, "http://"+s.HTTPAddr); status != http.StatusOK {
		t.Errorf("got %d %s", status, body)
	}
}

func TestOperationsDocNamesOnlyRealFlags(t *testing.T) {
	doc, err := os.ReadFile("../../docs/operations.md")
	if err != nil {
		t.Fatal(err)
	}
	named := regexp.MustCompile(`--([a-z][a-z-]+)`).FindAllStringSubmatch(string(doc), -1)
	if len(named) == 0 {
		t.Error("it names no flag")
	}
	for _, flag := range named {
		if name := flag[1]; name != "help" && newServeCommand().Flags().Lookup(name) == nil && newSolveCommand().Flags().Lookup(name) == nil {
			t.Errorf("there is no flag --%s", name)
		}
	}
}
