package server_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

func (r *running) postJSON(t *testing.T, method, body string) reply {
	t.Helper()
	return r.fetch(t, http.MethodPost, method, body, "Content-Type", "application/json")
}

func TestPlainJSONPost(t *testing.T) {
	r := start(t, server.Config{})
	for _, contentType := range []string{"application/json", "application/json; charset=UTF-8", "Application/JSON"} {
		got := r.fetch(t, http.MethodPost, pb.SolverService_Solve_FullMethodName, paperJSON, "Content-Type", contentType)
		var resp pb.SolveResponse
		if err := protojson.Unmarshal([]byte(got.body), &resp); err != nil || !strings.Contains(got.body, `"minBudget"`) {
			t.Fatalf("%s: got %v, want an answer with its zero values; %v", contentType, got, err)
		}
		wantPaperOptimum(t, resp.GetSolution())
	}
}

func TestJSONMayStartWithAByteOrderMark(t *testing.T) {
	if got := start(t, server.Config{}).postJSON(t, pb.SolverService_Solve_FullMethodName, "\ufeff"+paperJSON); got.status != http.StatusOK {
		t.Errorf("got %v", got)
	}
}

func TestAMistakenKindOfRequestGetsAdvice(t *testing.T) {
	const solve, trace = pb.SolverService_Solve_FullMethodName, pb.SolverService_Trace_FullMethodName
	r := start(t, server.Config{})
	for _, tc := range []struct {
		method, path, contentType string
		status                    int
		advice                    string
	}{
		{http.MethodGet, solve, "application/json", http.StatusMethodNotAllowed, "POST"},
		{http.MethodPost, solve, "application/x-www-form-urlencoded", http.StatusUnsupportedMediaType, "application/json"},
		{http.MethodPost, trace, "application/json", http.StatusUnsupportedMediaType, "grpcurl"},
	} {
		if got := r.fetch(t, tc.method, tc.path, "", "Content-Type", tc.contentType); got.status != tc.status || !strings.Contains(got.body, tc.advice) {
			t.Errorf("%+v: got %v", tc, got)
		}
	}
}

func TestBadJSONGets400WithTheCause(t *testing.T) {
	r := start(t, server.Config{})
	for body, cause := range map[string]string{
		`{"problem":{"valus":[1]}}`:           `(line 1:13): unknown field "valus"`,
		`{"problem":{"values":[1,,2]}}`:       "line 1:25",
		`{"problem":{"values":["one"]}}`:      `"one"`,
		`{"problem":{"budget":1,"budget":2}}`: "duplicate",
		`{"method":"RATIO"}`:                  "RATIO",
		`{"problem":{"values":[1`:             "unexpected EOF",
		`{}`:                                  "problem: is missing",
		``:                                    "it is empty",
		paperJSON + "}":                       "line 1:88",
		strings.Repeat("[", 1e5):              "nested too deeply",
		`{"` + strings.Repeat("é", 1e5) + `": 1}`: "unknown field",
	} {
		got := r.postJSON(t, pb.SolverService_Solve_FullMethodName, body)
		var e struct{ Code, Message string }
		if err := json.Unmarshal([]byte(got.body), &e); err != nil || got.status != http.StatusBadRequest ||
			e.Code != "invalid_argument" || !strings.Contains(e.Message, cause) || len(e.Message) > 400 {
			t.Errorf("%.40s: got %d %.500s, want %q", body, got.status, got.body, cause)
		}
	}
}
