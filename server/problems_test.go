package server_test

import (
	"math"
	"math/rand/v2"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

const paperJSON = `{"problem":{"values":[2,8,7,10,5,11],"weights":[2,3,5,5,6,7],"budget":9.5,"count":1.6}}`

func paper() *pb.Problem {
	return &pb.Problem{
		Values: []float64{2, 8, 7, 10, 5, 11}, Weights: []float64{2, 3, 5, 5, 6, 7}, Budget: new(9.5), Count: new(1.6),
	}
}

// uniform returns a problem whose whole walk has about 0.56 n events.
func uniform(n int) *pb.Problem {
	rng := rand.New(rand.NewPCG(1, uint64(n)))
	p := &pb.Problem{Values: make([]float64, n), Weights: make([]float64, n), Budget: new(float64(n) / 16), Count: new(float64(n)/4 + 0.4)}
	for j := range n {
		p.Values[j], p.Weights[j] = rng.Float64(), rng.Float64()
	}
	return p
}

// longTrace asks for over 100 MB of events, far more than any buffer on the way holds.
func longTrace() *pb.TraceRequest { return &pb.TraceRequest{Problem: uniform(20_000), ToEnd: true} }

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
