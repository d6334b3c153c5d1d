package client_test

import (
	"context"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

func wantMalformed(t *testing.T, err error, cause string) {
	t.Helper()
	if status.Code(err) != codes.Internal || !strings.Contains(err.Error(), "malformed answer: ") ||
		!strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want a malformed answer with %q", err, cause)
	}
}

func TestMalformedStreams(t *testing.T) {
	first, end := &pb.PivotEvent{}, &pb.TraceResponse{Solution: optimal}
	for _, c := range []struct {
		name, cause string
		messages    []*pb.TraceResponse
	}{
		{"empty", "no solution", nil},
		{"cut short", "no solution", []*pb.TraceResponse{events(first)}},
		{"late start", "step 1 came in place of step 0", []*pb.TraceResponse{events(&pb.PivotEvent{Step: 1}), end}},
		{"gap", "step 2 came in place of step 1", []*pb.TraceResponse{events(first, &pb.PivotEvent{Step: 2}), end}},
		{"repeat", "step 0 came in place of step 1", []*pb.TraceResponse{events(first), events(first), end}},
		{"full item", "item 6 of 6", []*pb.TraceResponse{events(&pb.PivotEvent{Full: []uint32{6}}), end}},
		{"from item", "item 64 of 6", []*pb.TraceResponse{events(first, &pb.PivotEvent{Step: 1, FromItem: new(uint32(64))}), end}},
		{"to item", "item 4294967295", []*pb.TraceResponse{events(first, &pb.PivotEvent{Step: 1, ToItem: new(^uint32(0))}), end}},
		{"fractional item", "item 9", []*pb.TraceResponse{events(&pb.PivotEvent{Fractional: []*pb.ItemAmount{{Item: 9}}}), end}},
		{"two fractional", "2 fractional", []*pb.TraceResponse{events(&pb.PivotEvent{Fractional: []*pb.ItemAmount{{}, {}}}), end}},
		{"no status", "no solution", []*pb.TraceResponse{{Solution: &pb.Solution{}}}},
		{"more after the end", "after its solution", []*pb.TraceResponse{end, events(first)}},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := fake{trace: func(_ *pb.TraceRequest, stream pb.SolverService_TraceServer) error {
				return send(stream, nil, c.messages...)
			}}
			_, err := connect(t, f.start(t)).Trace(t.Context(), paper, ignore)
			wantMalformed(t, err, c.cause)
		})
	}
}

func TestMalformedSolutions(t *testing.T) {
	explained := func(tied []uint32, others ...*pb.Solution) *pb.Solution {
		six := make([]float64, 6)
		return &pb.Solution{Status: pb.Status_STATUS_OPTIMAL, Explanation: &pb.Explanation{
			ReducedCosts: six, MinValues: six, MaxValues: six, Tied: tied, Alternatives: others,
		}}
	}
	for cause, s := range map[string]*pb.Solution{
		"item 8 of 6":  explained([]uint32{8}),
		"item 9 of 6":  explained(nil, &pb.Solution{Status: pb.Status_STATUS_OPTIMAL, Full: []uint32{9}}),
		"explains 0":   {Status: pb.Status_STATUS_OPTIMAL, Explanation: &pb.Explanation{}},
		"group 0 of 0": {Status: pb.Status_STATUS_INFEASIBLE, Cause: pb.Cause_CAUSE_GROUP},
		"1 prices":     {Status: pb.Status_STATUS_OPTIMAL, GroupPrices: []float64{1}},
		"no solution":  nil,
		"item 6 of 6":  {Status: pb.Status_STATUS_OPTIMAL, Full: []uint32{1, 6}},
		"item 7 of 6":  {Status: pb.Status_STATUS_OPTIMAL, Fractional: []*pb.ItemAmount{{Item: 7}}},
	} {
		f := fake{solve: func(context.Context) (*pb.Solution, error) { return s, nil }}
		_, err := connect(t, f.start(t)).Solve(t.Context(), paper)
		wantMalformed(t, err, cause)
	}
}

func TestMalformedBatches(t *testing.T) {
	for cause, results := range map[string][]*pb.SolveResult{
		"0 results for 1": nil,
		"2 results for 1": {{}, {}},
		"no solution":     {{}},
	} {
		f := fake{batch: &pb.SolveBatchResponse{Results: results}}
		_, err := connect(t, f.start(t)).SolveBatch(t.Context(), []solver.Problem{paper})
		wantMalformed(t, err, cause)
	}
}
