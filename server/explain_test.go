package server_test

import (
	"math"
	"slices"
	"testing"

	"google.golang.org/grpc/codes"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

// twins returns a problem in which any one of n items will do.
func twins(n int) *pb.Problem {
	ones := slices.Repeat([]float64{1}, n)
	return &pb.Problem{Values: ones, Weights: ones, Budget: new(1.0), Count: new(1.0)}
}

func TestExplain(t *testing.T) {
	onEach(t, protocols, server.Config{}, func(t *testing.T, r *running, p protocol) {
		c := r.dial(t, p)
		e := must(c.solve(t.Context(), &pb.SolveRequest{Problem: paper(), Explain: true}))(t).GetSolution().GetExplanation()
		if !e.GetUnique() || !near(e.GetBudget().GetMin(), 9.2) || !math.IsInf(e.GetMinValues()[0], -1) || e.GetMaxValues()[0] != 8.5 {
			t.Errorf("the paper's example has the explanation %v", e)
		}
		results := must(c.batch(t.Context(), &pb.SolveBatchRequest{Requests: []*pb.SolveRequest{
			{Problem: twins(4)},
			{Problem: twins(4), MaxAlternatives: 2, IncludeAmounts: true},
			{Problem: twins(4), MaxAlternatives: math.MaxInt32},
		}}))(t).GetResults()
		e = results[1].GetSolution().GetExplanation()
		if results[0].GetSolution().GetExplanation() != nil || results[2].GetFailure().GetField() != "max_alternatives" ||
			len(e.GetTied()) != 4 || len(e.GetAlternatives()) != 2 || len(e.GetAlternatives()[1].GetAmounts()) != 4 || !e.GetMoreAlternatives() {
			t.Errorf("the batch gives %v", results)
		}
	})
}

func TestAlternativesOfABatchCountAgainstMemory(t *testing.T) {
	c := start(t, server.Config{Limits: server.Limits{MaxMemory: 64 << 20}}).dial(t, grpcPort)
	batchOf := func(n int) error {
		_, err := c.batch(t.Context(), &pb.SolveBatchRequest{Requests: slices.Repeat([]*pb.SolveRequest{{Problem: twins(500), MaxAlternatives: 100}}, n)})
		return err
	}
	wantRefusal(t, batchOf(100), codes.ResourceExhausted, "--max-memory")
	if err := batchOf(3); err != nil {
		t.Error(err)
	}
}
