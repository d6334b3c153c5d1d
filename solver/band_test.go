package solver

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomLP(rng *rand.Rand, n int) Problem {
	grid := []float64{0, 5, 1000}[rng.IntN(3)]
	number := func() float64 {
		if grid == 0 {
			return rng.Float64() - 0.2
		}
		return math.Floor(grid*rng.Float64()) / grid
	}
	p := Problem{Minimize: rng.IntN(2) == 0}
	bounded := rng.IntN(2) == 0
	for range n {
		p.Values, p.Weights = append(p.Values, number()), append(p.Weights, number())
		if bounded {
			p.UpperBounds = append(p.UpperBounds, float64(rng.IntN(20))/10)
		}
	}
	r := math.Floor(float64(n)*math.Pow(rng.Float64(), 2)*10) / 10
	p.Count = []Count{Exactly(r), Exactly(math.Floor(r)), AtMost(r), AtLeast(r), Between(r/2, r)}[rng.IntN(5)]
	p.Budget = 0.6 * r * rng.Float64()
	return p
}

// The regions' widths must never change an answer, only how it is reached.
func TestSampledPathThroughRetryAndFallback(t *testing.T) {
	type ending struct {
		try  int
		held bool
	}
	for name, c := range map[string]struct {
		errors [3]float64
		last   ending
	}{
		"aimed":    {defaultStrategy.errors, ending{0, true}},
		"sampled":  {[3]float64{0, 3, 9}, ending{1, true}},
		"retry":    {[3]float64{0, 0.01, 4}, ending{2, true}},
		"fallback": {[3]float64{0, 0.01, 0.02}, ending{2, false}},
	} {
		t.Run(name, func(t *testing.T) {
			const n, problems = 8000, 60
			rng, asPlanned := rand.New(rand.NewPCG(1, 1)), 0
			for range problems {
				last := ending{try: -1}
				st := strategy{sampledFrom: n, errors: c.errors, observe: func(try int, held bool) { last = ending{try, held} }}
				p := randomLP(rng, n)
				got, err := st.solveProblem(t.Context(), &p)
				if err == nil {
					err = Verify(p, got)
				}
				want, _ := Trace(t.Context(), p, nil)
				if err != nil || got.Status != want.Status || math.Abs(got.Objective-want.Objective)+math.Abs(got.MinBudget-want.MinBudget) > 1e-9 {
					t.Fatalf("after %+v: %v %v (%v), want %v %v", last, got.Status, got.Objective, err, want.Status, want.Objective)
				}
				if last == c.last {
					asPlanned++
				}
			}
			if asPlanned < problems/6 {
				t.Errorf("only %d of %d problems ended with %+v", asPlanned, problems, c.last)
			}
		})
	}
}

func TestBandsOfAnySizeGiveRightAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		st := strategy{sampledFrom: 4, errors: [3]float64{rng.Float64(), rng.Float64(), 2 * rng.Float64()}}
		p := randomLP(rng, 4+rng.IntN(100))
		s, err := st.solveProblem(t.Context(), &p)
		if err == nil {
			err = Verify(p, s)
		}
		if err != nil {
			t.Fatalf("%v\n%+v\n%+v", err, p, s)
		}
	}
}

// Doubles cannot find this price: the huge item hides the others from every probe.
func TestNewtonHandsOverToTheWalk(t *testing.T) {
	p := Problem{Values: []float64{1, 4, 1e100}, Weights: []float64{0, 1e-300, 1e-200}, Budget: 2e-300, Count: Exactly(1)}
	m := newModel(&p)
	n := newNewton(&m)
	if _, found, _ := n.search(t.Context(), m.guessPrice()); found != gaveUp {
		t.Errorf("the search ended with outcome %d", found)
	}
	o, err := solveDirectly(t.Context(), &m, m.guessPrice())
	if err != nil || math.Abs(o.value-5) > 1e-14 {
		t.Errorf("objective %v (%v), want 4 + 1e100·1e-100", o.value, err)
	}
}
