package wire_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

func TestAppendPivotMatchesTheGeneratedCode(t *testing.T) {
	if fields := new(pb.PivotEvent).ProtoReflect().Descriptor().Fields().Len(); fields != 10 {
		t.Fatalf("PivotEvent has %d fields; AppendPivot and this test know 10", fields)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	index := func() int { return rng.IntN(1 << rng.IntN(31)) }
	number := func() float64 { return []float64{0, math.Copysign(0, -1), 1, rng.NormFloat64()}[rng.IntN(4)] }
	amount := func() solver.ItemAmount { return solver.ItemAmount{Item: index() - 1, Amount: number()} }
	var got []byte
	var response pb.TraceResponse
	for range 500 {
		full := make([]int, rng.IntN(1<<rng.IntN(15)))
		for i := range full {
			full[i] = index()
		}
		e := solver.Pivot{
			Step: index(), Theta: number(), BudgetUsed: number(), Objective: number(),
			From: amount(), To: amount(), Fractional: amount(), Full: func() []int { return full },
		}
		got = wire.AppendPivot(got, e, full)
		response.Pivots = append(response.Pivots, wire.PivotToProto(e, true))
	}
	if want, err := proto.Marshal(&response); err != nil || !bytes.Equal(got, want) {
		t.Errorf("the %d bytes differ from the generated code's %d; %v", len(got), len(want), err)
	}
}
