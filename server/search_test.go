package server_test

import (
	"math"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server"
	"github.com/knapwalk/knapwalk/solver"
)

// subsetSum returns a search for whole items in which no state dominates another.
// Its tables double with every two items, and it asks for all the time and memory there is.
func subsetSum(n int) *pb.SolveRequest {
	p := uniform(n)
	for j, a := range p.GetWeights() {
		p.Weights[j] = math.Floor(a*(1<<45)) * 2
	}
	p.Values, p.Count, p.MinCount, p.WholeItems = p.GetWeights(), nil, new(0.0), true
	p.Budget = new(float64(n)*(1<<44) + 1)
	return &pb.SolveRequest{Problem: p, TimeLimit: durationpb.New(time.Hour), MemoryLimitBytes: 1 << 50}
}

func TestSearchGetsItsMemoryUpToTheCap(t *testing.T) {
	req := subsetSum(36)
	problem := must(wire.ProblemFromProto(req.GetProblem(), false))(t)
	for memory, status := range map[int64]pb.Status{5 << 20: pb.Status_STATUS_FEASIBLE, 1 << 30: pb.Status_STATUS_OPTIMAL} {
		want := wire.SolutionToProto(problem, must(solver.Solve(t.Context(), problem, solver.MemoryLimit(memory), solver.TimeLimit(time.Hour)))(t), false)
		c := start(t, server.Config{Limits: server.Limits{MaxSearchMemory: memory}}).dial(t, grpcPort)
		if got := must(c.solve(t.Context(), req))(t).GetSolution(); got.GetStatus() != status || !proto.Equal(got, want) {
			t.Errorf("within %d bytes: got %v, want %v and %v", memory, got, status, want)
		}
	}
}

// endlessSearch returns a search that only its time limit of an hour ends.
func endlessSearch() *pb.SolveRequest {
	req := subsetSum(200)
	req.MemoryLimitBytes = 256 << 20
	return req
}
