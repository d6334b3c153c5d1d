package server_test

import (
	"math"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

// endlessSearch returns a subset sum that only its time limit ends. Every total is just above a multiple
// of 2²⁸ and the budget is halfway between two, so no choice meets its bound and no state dominates another.
func endlessSearch() *pb.SolveRequest {
	const n = 200
	p := uniform(n)
	for j, a := range p.GetWeights() {
		p.Weights[j] = math.Floor(a*(1<<17))*(1<<28) + math.Floor(p.GetValues()[j]*(1<<18))
	}
	p.Values, p.Count, p.MinCount, p.WholeItems = p.GetWeights(), nil, new(0.0), true
	p.Budget = new(float64(n<<43 + 1<<27))
	return &pb.SolveRequest{Problem: p, TimeLimit: durationpb.New(time.Hour), MemoryLimitBytes: 128 << 20}
}
