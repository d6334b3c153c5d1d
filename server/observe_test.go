package server_test

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

func TestEachCallIsLoggedOnceAndCountedWithoutItsData(t *testing.T) {
	onEach(t, protocols, server.Config{Limits: server.Limits{MaxItems: 6}}, func(t *testing.T, r *running, p protocol) {
		c, problem := r.dial(t, p), paper()
		problem.Names = []string{"private", "b", "c", "d", "e", "f"}
		must(c.trace(t.Context(), &pb.TraceRequest{Problem: problem}).all())(t)
		problem.Count = new(-8675309.5) // which the error quotes
		for _, bad := range []*pb.Problem{problem, uniform(7)} {
			if _, err := c.solve(t.Context(), &pb.SolveRequest{Problem: bad}); err == nil {
				t.Fatal("a bad problem was solved")
			}
		}
		r.postJSON(t, pb.SolverService_Solve_FullMethodName, `{"private":1}`)
		r.fetch(t, http.MethodGet, "/healthz", "")

		type line struct {
			Method        string `json:"grpc.method"`
			Code          string `json:"grpc.code"`
			RefusedBy     string `json:"refused_by"`
			Items, Pivots int
		}
		want := []line{{"Trace", "OK", "", 6, 6}, {"Solve", "InvalidArgument", "", 6, 0}, {"Solve", "ResourceExhausted", "--max-items", 0, 0}, {"Solve", "InvalidArgument", "", 0, 0}}
		log := r.log.String()
		lines := strings.Split(strings.TrimSpace(log), "\n")
		if len(lines) != len(want) || strings.Contains(log, "private") || strings.Contains(log, "is negative") {
			t.Fatalf("got the log\n%s", log)
		}
		for i, text := range lines {
			var got line
			if err := json.Unmarshal([]byte(text), &got); err != nil || got != want[i] {
				t.Errorf("got %s, want %+v", text, want[i])
			}
		}
		for labels, want := range map[string]float64{`grpc_type="unary"`: 3, `grpc_type="server_stream"`: 1} {
			if got := r.metric(t, "grpc_server_handled_total", labels); got != want {
				t.Errorf("%v calls have %s, want %v", got, labels, want)
			}
		}
		for series, want := range map[string]float64{
			"grpc_server_handled_total": 4, "grpc_server_handling_seconds_count": 4,
			"knapwalk_items_total": 12, "knapwalk_pivots_total": 6, "knapwalk_refusals_total": 1,
		} {
			if got := r.metric(t, series); got != want {
				t.Errorf("%s is %v, want %v", series, got, want)
			}
		}
	})
}

type panicking struct {
	pb.UnimplementedSolverServiceServer
}

func (panicking) Solve(context.Context, *pb.SolveRequest) (*pb.SolveResponse, error) {
	panic("inner state")
}

func TestPanicIsLoggedAndHiddenFromTheCaller(t *testing.T) {
	desc := pb.SolverService_ServiceDesc
	desc.ServiceName = "test.Panicking"
	r := start(t, server.Config{}, func(s *server.Server) { s.Registrar().RegisterService(&desc, panicking{}) })
	for _, p := range transports {
		err := r.post(t.Context(), t, p, "/test.Panicking/Solve", enveloped(nil))
		if status.Code(err) != codes.Internal || strings.Contains(err.Error(), "inner state") || strings.Contains(err.Error(), ".go") {
			t.Errorf("%s: got %v", p.name, err)
		}
		solvePaper(t, r.dial(t, p))
	}
	if !containsAll(r.log.String(), "inner state", "observe_test.go") || r.metric(t, "knapwalk_panics_total") != 3 {
		t.Errorf("the panics were not logged and counted:\n%s", r.log.String())
	}
	eventually(t, "the memory is given back", func() bool { return r.held(t) == 0 })
}
