package server_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/tlsfiles"
	"github.com/knapwalk/knapwalk/internal/tlsfiles/tlstest"
	"github.com/knapwalk/knapwalk/server"
)

var withTokens = server.Config{Tokens: []string{"first-secret", "second-secret"}}

func TestEveryMethodNeedsAToken(t *testing.T) {
	onEach(t, protocols, withTokens, func(t *testing.T, r *running, p protocol) {
		for _, wrong := range []string{"", "Bearer", "Bearer first", "Bearer first-secret2", "Basic first-secret", "first-secret"} {
			for _, err := range everyMethod(t, r.dialWith(t, p, dialing{authorization: wrong}), paper()) {
				wantError(t, err, codes.Unauthenticated, "--token-file")
			}
		}
		for _, right := range []string{"Bearer first-secret", "bearer second-secret"} {
			for _, err := range everyMethod(t, r.dialWith(t, p, dialing{authorization: right}), paper()) {
				wantError(t, err, codes.OK)
			}
		}
		if got := r.metric(t, "knapwalk_refusals_total", "token-file"); got != 18 {
			t.Errorf("%v refusals were counted", got)
		}
		if strings.Contains(r.log.String(), "secret") {
			t.Error("the log holds a token")
		}
	})
}

func TestTokenIsCheckedBeforeTheBodyIsRead(t *testing.T) {
	onEach(t, transports, withTokens, func(t *testing.T, r *running, p protocol) {
		for _, method := range []string{pb.SolverService_Solve_FullMethodName, pb.SolverService_Trace_FullMethodName} {
			wantError(t, r.post(t.Context(), t, p, method, stalledBody(t.Context(), 1000, 0)), codes.Unauthenticated)
		}
	})
}

func TestOnlyHealthIsExemptFromTokens(t *testing.T) {
	r := start(t, withTokens)
	conn := dialGRPC(t, r.grpcAddr, dialing{})
	for _, service := range []string{"", "knapwalk.v1.SolverService"} {
		state := must(healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{Service: service}))(t)
		if state.GetStatus() != healthpb.HealthCheckResponse_SERVING {
			t.Errorf("the health of %q is %v", service, state)
		}
	}
	for path, want := range map[string]int{"/healthz": http.StatusOK, "/metrics": http.StatusUnauthorized} {
		if got := r.fetch(t, http.MethodGet, path, ""); got.status != want {
			t.Errorf("%s: got %v", path, got)
		}
	}
	_, err := listServices(t.Context(), conn)
	wantError(t, err, codes.Unauthenticated)
	must(listServices(metadata.AppendToOutgoingContext(t.Context(), "authorization", "Bearer first-secret"), conn))(t)
}

func TestTLSAndMutualTLS(t *testing.T) {
	ours, friend, stranger := tlstest.New(t), tlstest.New(t), tlstest.New(t)
	presenting := func(f tlstest.Files) dialing { return dialing{tls: must(tlsfiles.Client(ours.Cert, f.Cert, f.Key))(t)} }
	plain, anonymous := dialing{}, presenting(tlstest.Files{})
	for name, tc := range map[string]struct {
		clientCA string
		accepted dialing
		refused  []dialing
	}{
		"TLS":    {"", anonymous, []dialing{plain}},
		"mutual": {friend.Cert, presenting(friend), []dialing{plain, anonymous, presenting(stranger)}},
	} {
		t.Run(name, func(t *testing.T) {
			config := server.Config{TLS: must(tlsfiles.Server(ours.Cert, ours.Key, tc.clientCA))(t)}
			onEach(t, protocols, config, func(t *testing.T, r *running, p protocol) {
				for i, d := range tc.refused {
					if _, err := r.dialWith(t, p, d).solve(t.Context(), &pb.SolveRequest{Problem: paper()}); err == nil {
						t.Errorf("caller %d was served", i)
					}
				}
				solvePaper(t, r.dialWith(t, p, tc.accepted))
			})
		})
	}
}

func TestCrossOriginCallsAreOffUnlessListed(t *testing.T) {
	const listed, other = "https://app.example", "https://other.example"
	closed, open := start(t, server.Config{}), start(t, server.Config{AllowedOrigins: []string{listed}, Tokens: withTokens.Tokens})
	for _, tc := range []struct {
		server        *running
		origin, allow string
	}{{closed, listed, ""}, {open, other, ""}, {open, listed, listed}} {
		preflight := tc.server.fetch(t, http.MethodOptions, pb.SolverService_Solve_FullMethodName, "", "Origin", tc.origin,
			"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization,content-type")
		call := tc.server.fetch(t, http.MethodPost, pb.SolverService_Solve_FullMethodName, paperJSON, "Origin", tc.origin, "Content-Type", "application/json")
		for _, got := range []reply{preflight, call} {
			if allow := got.header.Get("Access-Control-Allow-Origin"); allow != tc.allow {
				t.Errorf("%s: the answer allows %q, want %q", tc.origin, allow, tc.allow)
			}
		}
	}
	// A browser sends this content type without asking first.
	if got := closed.fetch(t, http.MethodPost, pb.SolverService_Solve_FullMethodName, paperJSON, "Content-Type", "text/plain"); got.status != http.StatusUnsupportedMediaType || !strings.Contains(got.body, "application/json") {
		t.Errorf("got %v", got)
	}
}

func TestNewRefusesAMistakenConfig(t *testing.T) {
	for _, config := range []server.Config{
		{Tokens: []string{""}}, {AllowedOrigins: []string{"app.example"}}, {AllowedOrigins: []string{"https://app.example/"}},
		{AllowedHosts: []string{"https://app.example"}},
	} {
		if _, err := server.New(config); err == nil {
			t.Errorf("%+v was accepted", config)
		}
	}
}

func TestBrowsersAreAnsweredOnlyUnderOurOwnHosts(t *testing.T) {
	open, listing, locked := start(t, server.Config{}), start(t, server.Config{AllowedHosts: []string{"Solver.Example"}}), start(t, withTokens)
	page, link := []string{"Origin", "http://page.example"}, []string{"User-Agent", "Mozilla/5.0 (X11; Linux x86_64)"}
	for _, tc := range []struct {
		server       *running
		method, host string
		headers      []string
		want         int
	}{
		{open, http.MethodPost, "page.example:8080", page, 403},
		{open, http.MethodPost, "localhost.example", page, 403},
		{open, http.MethodPost, "page.example", []string{"Sec-Fetch-Site", "same-origin"}, 403},
		{open, http.MethodGet, "page.example", link, 403},
		{open, http.MethodPost, "LOCALHOST.:8080", page, 200},
		{open, http.MethodPost, "app.localhost", page, 200},
		{open, http.MethodPost, "[::1]:8080", page, 200},
		{open, http.MethodGet, "127.0.0.1", link, 200},
		{open, http.MethodPost, "page.example", nil, 200},
		{open, http.MethodPost, "page.example", []string{"Sec-Fetch-Mode", "cors"}, 200}, // as Node sends
		{open, http.MethodGet, "page.example", []string{"User-Agent", "Mozilla/5.0 (Windows NT 10.0) PowerShell/7.4.0"}, 200},
		{listing, http.MethodPost, "solver.example:8080", page, 200},
		{listing, http.MethodPost, "page.example", page, 403},
		{locked, http.MethodPost, "page.example", page, 401},
	} {
		path, body := pb.SolverService_Solve_FullMethodName, paperJSON
		if tc.method == http.MethodGet {
			path, body = "/metrics", ""
		}
		got := tc.server.fetch(t, tc.method, path, body, append(tc.headers, "Host", tc.host, "Content-Type", "application/json")...)
		if got.status != tc.want || strings.Contains(got.body, "started with --allow-host") != (tc.want == 403) {
			t.Errorf("%s for %s with %q: got %d %.100s", tc.method, tc.host, tc.headers, got.status, got.body)
		}
	}
}

func TestHealthIsServedOnTheHTTPPortWithoutAToken(t *testing.T) {
	config := withTokens
	config.DrainTimeout = time.Hour
	r := start(t, config)
	if got := r.postJSON(t, healthpb.Health_Check_FullMethodName, "{}"); !strings.Contains(got.body, `"SERVING"`) {
		t.Errorf("in JSON: got %v", got)
	}
	health := healthpb.NewHealthClient(dialGRPC(t, r.httpAddr, dialing{}))
	_, err := health.Check(t.Context(), &healthpb.HealthCheckRequest{Service: "other"})
	wantError(t, err, codes.NotFound)
	if all := must(health.List(t.Context(), &healthpb.HealthListRequest{}))(t); all.GetStatuses()["knapwalk.v1.SolverService"] == nil {
		t.Errorf("got %v", all)
	}
	watch := must(health.Watch(t.Context(), &healthpb.HealthCheckRequest{}))(t)
	for _, want := range []healthpb.HealthCheckResponse_ServingStatus{healthpb.HealthCheckResponse_SERVING, healthpb.HealthCheckResponse_NOT_SERVING} {
		if got := must(watch.Recv())(t).GetStatus(); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
		r.stop()
	}
	r.awaitStop(t)
}
