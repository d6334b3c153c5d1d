package server_test

import (
	"math"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

// endlessSearch returns a subset sum that only its time limit ends: its weights are even, its budget
// is odd, and they are too large for a table.
func endlessSearch() *pb.SolveRequest {
	const n = 200
	p := uniform(n)
	for j, a := range p.GetWeights() {
		p.Weights[j] = math.Floor(a*(1<<45)) * 2
	}
	p.Values, p.Count, p.MinCount, p.WholeItems = p.GetWeights(), nil, new(0.0), true
	p.Budget = new(float64(n)*(1<<44) + 1)
	return &pb.SolveRequest{Problem: p, TimeLimit: durationpb.New(time.Hour), MemoryLimitBytes: 128 << 20}
}
