package walk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/model/modeltest"
)

// Tiny windows nest deeply even on small problems, and meet every kind of tie at their edges.
func TestWindowsOfAnySizeGiveTheMovesOfAFullScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	grid := func(size int) float64 { return float64(rng.IntN(size)) }
	shapes := []func() (q, a float64){
		func() (q, a float64) { return grid(6) - 2, grid(6) - 2 },
		func() (q, a float64) { return grid(16), grid(16) },
		func() (q, a float64) { return rng.Float64(), grid(3) },
		func() (q, a float64) { a = grid(60); return a + grid(3), a },
		func() (q, a float64) { a = grid(40); return a * (1 + grid(3)), a },
		func() (q, a float64) { a = grid(100); return a * (150 - a), a },
		func() (q, a float64) { a = grid(100); return a * a, a },
		func() (q, a float64) { a = rng.Float64(); return a/10 + 0.3, a },
	}
	moves := func(m model.Model, sizes windowSizes) (all []model.Move) {
		_, err := walkModel(t.Context(), m, sizes.follow, func(w *walk) error {
			all = append(all, w.move)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		return all
	}
	for i := range 2400 {
		p := modeltest.Random(rng, 5+rng.IntN(200))
		for j := range p.Values {
			p.Values[j], p.Weights[j] = shapes[i%len(shapes)]()
		}
		p.Minimize, p.Budget = false, math.Inf(1)
		sizes := windowSizes{scanned: 1 + rng.IntN(10), drawn: 1 + rng.IntN(1+rng.IntN(blockSites))}
		got, want := moves(p, sizes), moves(p, windowSizes{scanned: math.MaxInt})
		if !slices.Equal(got, want) {
			t.Fatalf("%d moves with %+v, %d with a full scan\n%+v", len(got), sizes, len(want), p)
		}
	}
}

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

// Every item of a concave curve is on the hull of the others, so only a limit keeps a window from holding them all.
func TestWindowsStaySmallOnAConcaveCurve(t *testing.T) {
	const n = 20_000
	sites := make([]site, n)
	for i := range sites {
		sites[i].X, sites[i].Y = float64(i), float64(i*(2*n-i))
	}
	ws := windows{
		walk: &walk{sites: sites, at: 1}, sizes: windowSizes{scanned: 128, drawn: 28},
		open: []window{{hi: n, limit: horizontal}}, line: vertical,
	}
	ws.narrow()
	total := 0
	for _, win := range ws.open {
		total += win.hi - win.lo
	}
	if inner := ws.open[len(ws.open)-1]; inner.hi-inner.lo > 128 || total > 2*n {
		t.Errorf("the windows are %+v", ws.open)
	}
}
