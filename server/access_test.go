package server_test

import (
	"net/http"
	"strings"
	"testing"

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
	} {
		if _, err := server.New(config); err == nil {
			t.Errorf("%+v was accepted", config)
		}
	}
}
