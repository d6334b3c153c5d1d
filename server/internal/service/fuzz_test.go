package service

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// checkRequest demands of any request an answer that Verify accepts, or an error that names a field.
func checkRequest(t *testing.T, req *pb.SolveRequest) {
	if len(req.GetProblem().GetValues()) > 200 {
		t.Skip("too large to be quick")
	}
	s := &Solver{
		Guard:   limits.NewGuard(limits.Limits{MaxSearchMemory: 1 << 20, MaxCallTime: time.Minute}),
		Recover: func(_ context.Context, value any) error { panic(value) },
	}
	if req.GetTimeLimit().GetSeconds() > 0 || req.GetTimeLimit().AsDuration() == 0 {
		req.TimeLimit = durationpb.New(100 * time.Millisecond)
	}
	p, _, unreadable := wire.SolveRequestFromProto(req)
	resp, err := s.Solve(t.Context(), req)
	if err != nil {
		if wire.InputErrorFromStatus(status.Convert(err)) == nil {
			t.Fatalf("%v\ngave %v", req, err)
		}
		if unreadable == nil && p.Validate() != nil {
			if err := solver.Verify(p, solver.Solution{Status: solver.Optimal, Full: []int{0}}); !errors.As(err, new(*solver.InputError)) {
				t.Fatalf("Verify of the malformed %v\ngave %v", req, err)
			}
		}
		return
	}
	if err := solver.Verify(p, wire.SolutionFromProto(resp.GetSolution())); err != nil {
		t.Fatalf("%v\ngave %v\nbut %v", req, resp, err)
	}
	err = s.Trace(&pb.TraceRequest{Problem: req.GetProblem(), Method: req.GetMethod()}, discarding{ctx: t.Context()})
	if err != nil && wire.InputErrorFromStatus(status.Convert(err)) == nil {
		t.Fatalf("the trace of %v\ngave %v", req, err)
	}
}

// Problems on which fuzzing once made Solve and Verify disagree.
var findings = map[string]string{
	"whole amounts past the limit":           `{"values":[9007199254740992,1e50],"weights":[7,-7],"budget":-1e50,"minCount":7,"maxCount":1e50,"upperBounds":[7,1e50],"wholeItems":true}`,
	"whole amounts past the limit in groups": `{"values":[7,1e100],"weights":[-7,0],"budget":-1e100,"minCount":7,"upperBounds":[1e100,0],"minimize":true,"groups":[{},{"maxCount":7},{"minCount":7}],"itemGroups":[2,0],"wholeItems":true}`,
	"least weight underflows":                `{"values":[0.9999999999999999,1e-200,0,0,1e-200,0,-1e-200,0.9999999999999999],"weights":[1e-200,1e-200,1e-200,0,1e-200,0,0,0],"budget":0,"count":0.9999999999999999,"upperBounds":[1e-200,1e-200,0.9999999999999999,0,0.9999999999999999,1e-200,0.9999999999999999,0]}`,
	"least weight underflows in groups":      `{"values":[1e-13],"weights":[1e-200],"budget":0,"minCount":1e-200,"groups":[{},{"maxCount":5},{"minCount":1e-320}],"itemGroups":[2]}`,
	"subnormal least weight in groups":       `{"values":[5e-324],"weights":[1.6],"budget":-1.6,"count":1e-320,"groups":[{},{"maxCount":5e-324},{"minCount":5e-324}],"itemGroups":[2]}`,
	"price overflows":                        `{"values":[10,1e-320,0],"weights":[5e-324,1e-320,1e-320],"budget":5e-324,"count":0.2,"minimize":true}`,
	"price overflows in groups":              `{"values":[1e-320,1e100,2],"weights":[0,1e-320,0.3333333333333333],"budget":0,"maxCount":2,"groups":[{},{"maxCount":1e100},{"minCount":0}],"itemGroups":[0,1,2]}`,
}

func TestFindingsOfFuzzing(t *testing.T) {
	for name, problem := range findings {
		t.Run(name, func(t *testing.T) {
			req := &pb.SolveRequest{Problem: new(pb.Problem)}
			if err := protojson.Unmarshal([]byte(problem), req.GetProblem()); err != nil {
				t.Fatal(err)
			}
			checkRequest(t, req)
		})
	}
}

// FuzzEncodedRequest reaches every field of the schema, but mostly with malformed problems.
func FuzzEncodedRequest(f *testing.F) {
	for _, seed := range recipes {
		data, _ := proto.Marshal(fromRecipe(seed))
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var req pb.SolveRequest
		if proto.Unmarshal(data, &req) == nil {
			checkRequest(t, &req)
		}
	})
}

// FuzzAwkwardNumbers mostly makes well-formed problems, of the numbers that break solvers.
func FuzzAwkwardNumbers(f *testing.F) {
	for _, seed := range recipes {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, recipe []byte) { checkRequest(t, fromRecipe(recipe)) })
}

var recipes = [][]byte{
	{0, 7, 2, 2, 1, 2, 3, 4, 5, 6, 7, 1},
	{1, 7, 1, 3, 8, 9, 10, 8, 130, 3},
	{4 | 8, 5, 2, 2, 1, 2, 3, 4, 5, 6, 7, 1, 2},
	{16 | 32 | 3, 7, 1, 4, 1, 2, 0, 3, 4, 1, 5, 6, 2, 7, 7, 0},
	{64, 6, 8, 0, 14, 15, 16, 17, 18, 19, 20, 21},
	{128, 6, 2, 0, 1, 2, 3, 4, 5, 6},
}

var awkward = []float64{
	0, 1, 2, 3, 4, 5, 7, 10, 0.1, 0.2, 0.3, 0.5, 1.6, 1.0 / 3, 1 + 0x1p-52, 1 - 0x1p-53, 1e-13, 1e-17, 1e9, 1 << 53, 1e17,
	1e100, 1e-100, 1e-200, 0x1p-1022, 5e-324, 1e-320, 1e50, 1.0000001e100, math.Inf(1), math.NaN(), 1 << 31,
}

// fromRecipe reads a byte of switches, the budget, two counts and then the items.
func fromRecipe(recipe []byte) *pb.SolveRequest {
	next := func() (b byte) {
		if len(recipe) > 0 {
			b, recipe = recipe[0], recipe[1:]
		}
		return b
	}
	number := func() float64 {
		b := next()
		return math.Copysign(awkward[int(b)%len(awkward)], 127-float64(b))
	}
	switches := next()
	on := func(bit byte) bool { return switches&bit != 0 }
	p := &pb.Problem{Budget: new(number()), Minimize: on(4), WholeItems: on(32)}
	lo, hi := number(), number()
	switch switches & 3 {
	case 0:
		p.Count = &lo
	case 1:
		p.MinCount, p.MaxCount = &lo, &hi
	case 2:
		p.MinCount = &lo
	case 3:
		p.MaxCount = &hi
	}
	if on(16) {
		p.Groups = []*pb.Group{{}, {MaxCount: new(number())}, {MinCount: new(number())}}
	}
	for len(recipe) > 0 {
		p.Values, p.Weights = append(p.Values, number()), append(p.Weights, number())
		if on(8) {
			p.UpperBounds = append(p.UpperBounds, number())
		}
		if on(16) {
			p.ItemGroups = append(p.ItemGroups, uint32(next()%3))
		}
	}
	return &pb.SolveRequest{Problem: p, IncludeAmounts: on(64), Method: pb.Method(switches >> 7)}
}
