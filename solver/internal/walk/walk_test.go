package walk

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/model/modeltest"
)

func TestAPivotAllocatesNothing(t *testing.T) {
	p, pivots := modeltest.Random(rand.New(rand.NewPCG(2, 2)), 20_000), 0
	p.Total, p.Upper, p.Budget = model.Range{Lo: 5000.5, Hi: 5000.5}, nil, math.Inf(1)
	allocations := testing.AllocsPerRun(1, func() {
		if _, err := Trace(t.Context(), &p, false, func(e *Step) error { pivots = e.Number; return nil }); err != nil {
			t.Fatal(err)
		}
	})
	if pivots < 5000 || allocations > 200 {
		t.Errorf("%v allocations for %d pivots", allocations, pivots)
	}
}
