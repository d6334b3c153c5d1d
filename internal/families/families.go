// Package families generates seeded problems of known kinds for tests and benchmarks.
// The correlated classes follow Pisinger, "Where are the hard knapsack problems?" (2005).
package families

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// Family is one kind of problem.
type Family struct {
	Name  string
	build func(n int, rng *rand.Rand) solver.Problem
}

// New returns the family's problem with n items for a seed.
func (f Family) New(n int, seed uint64) solver.Problem {
	return f.build(n, rand.New(rand.NewPCG(seed, uint64(n))))
}

// Uniform has values and weights in [1, 1000], r = n/4 + 0.6 and T = 300 r.
var Uniform = Family{"uniform", uniform}

// Hard lists the kinds of input that tend to defeat sampling, selection or exact ordering.
var Hard = []Family{
	{"weakly correlated", byWeight(func(a float64, rng *rand.Rand) float64 { return max(1, a+float64(rng.IntN(201)-100)) })},
	{"strongly correlated", byWeight(func(a float64, _ *rand.Rand) float64 { return a + 100 })},
	{"inverse strongly correlated", byItem(func(rng *rand.Rand) (q, a float64) { q = integer(rng); return q, q + 100 })},
	{"subset sum", byWeight(func(a float64, _ *rand.Rand) float64 { return a })},
	{"spanner", spanner},
	{"profit ceiling", byWeight(func(a float64, _ *rand.Rand) float64 { return 3 * math.Ceil(a/3) })},
	{"circle", byWeight(func(a float64, _ *rand.Rand) float64 { return math.Floor(arc(a)) })},
	{"circle, real weights", byItem(func(rng *rand.Rand) (q, a float64) { a = spread(rng); return arc(a), a })},
	{"subset sum, real weights", byItem(func(rng *rand.Rand) (q, a float64) { a = spread(rng); return a, a })},
	{"all equal", byItem(func(*rand.Rand) (q, a float64) { return 7, 3 })},
	{"one inexact line", byItem(func(rng *rand.Rand) (q, a float64) { a = spread(rng); return float64(0.1*a) + 0.3, a })},
	{"one inexact line, integer weights", byWeight(func(a float64, _ *rand.Rand) float64 { return float64(0.1*a) + 0.3 })},
	{"integer grid", byItem(func(rng *rand.Rand) (q, a float64) { return integer(rng), integer(rng) })},
	{"few distinct weights", byItem(func(rng *rand.Rand) (q, a float64) { return spread(rng), few(rng) })},
	{"few distinct values", byItem(func(rng *rand.Rand) (q, a float64) { return few(rng), spread(rng) })},
	{"few distinct ratios", byItem(func(rng *rand.Rand) (q, a float64) { a = spread(rng); return a * few(rng) / 1000, a })},
	{"heavy tails", byItem(func(rng *rand.Rand) (q, a float64) { return pareto(rng), pareto(rng) })},
	{"heavy tails, correlated", byItem(func(rng *rand.Rand) (q, a float64) { a = pareto(rng); return a * (0.5 + rng.Float64()), a })},
	{"sorted", sorted},
	{"periodic", periodic},
	{"r = 3", withCount(func(float64) float64 { return 3 })},
	{"r = n − 3", withCount(func(n float64) float64 { return n - 3 })},
	{"concave curve, r = 3", onCurve(1, func(float64) float64 { return 3 })},
	{"convex curve, r = n − 3", onCurve(-1, func(n float64) float64 { return n - 3 })},
	{"varied upper bounds", variedBounds},
	{"count range", countRange},
}

func spread(rng *rand.Rand) float64  { return 1 + 999*rng.Float64() }
func integer(rng *rand.Rand) float64 { return float64(1 + rng.IntN(1000)) }
func few(rng *rand.Rand) float64     { return float64(125 * (1 + rng.IntN(8))) }
func pareto(rng *rand.Rand) float64  { return math.Pow(1-rng.Float64(), -1/1.1) }
func arc(a float64) float64          { return 2.0 / 3 * math.Sqrt(4e6-(a-2000)*(a-2000)) }

func draw(n int, rng *rand.Rand, item func(*rand.Rand) (q, a float64)) solver.Problem {
	p := solver.Problem{Values: make([]float64, n), Weights: make([]float64, n), Count: solver.Exactly(float64(n)/4 + 0.6)}
	for j := range n {
		p.Values[j], p.Weights[j] = item(rng)
	}
	return p
}

func uniform(n int, rng *rand.Rand) solver.Problem {
	p := draw(n, rng, func(rng *rand.Rand) (q, a float64) { return spread(rng), spread(rng) })
	r, _ := p.Count.Bounds()
	p.Budget = 300 * r
	return p
}

// withBindingBudget sets the budget 45% of the way from the lightest choice to the most valuable.
func withBindingBudget(p solver.Problem) solver.Problem {
	within := func(budget float64) solver.Solution {
		p.Budget = budget
		s, err := solver.Solve(context.Background(), p)
		if err != nil {
			panic(err) // the generators draw valid problems
		}
		return s
	}
	lightest, best := within(-solver.MaxMagnitude).MinBudget, within(solver.MaxMagnitude).BudgetUsed
	p.Budget = max(lightest+0.45*(best-lightest), lightest*(1+1e-11))
	return p
}

func byItem(item func(*rand.Rand) (q, a float64)) func(int, *rand.Rand) solver.Problem {
	return func(n int, rng *rand.Rand) solver.Problem { return withBindingBudget(draw(n, rng, item)) }
}

func byWeight(value func(a float64, rng *rand.Rand) float64) func(int, *rand.Rand) solver.Problem {
	return byItem(func(rng *rand.Rand) (q, a float64) { a = integer(rng); return value(a, rng), a })
}

// spanner makes every item a small multiple of one of two strongly correlated ones.
func spanner(n int, rng *rand.Rand) solver.Problem {
	bases := [2]float64{integer(rng), integer(rng)}
	return byItem(func(rng *rand.Rand) (q, a float64) {
		base, multiple := bases[rng.IntN(2)], float64(1+rng.IntN(10))
		return multiple * math.Ceil((base+100)/5), multiple * math.Ceil(base/5)
	})(n, rng)
}

func sorted(n int, rng *rand.Rand) solver.Problem {
	p := uniform(n, rng)
	slices.Sort(p.Weights)
	return p
}

// periodic repeats a pattern of 100 weights and one of 128 values, with a little noise.
func periodic(n int, rng *rand.Rand) solver.Problem {
	p := uniform(n, rng)
	for j := range n {
		p.Weights[j], p.Values[j] = 1+9.99*(float64(j%100)+rng.Float64()), 1+7.8*(float64(j%128)+rng.Float64())
	}
	return p
}

func withCount(count func(n float64) float64) func(int, *rand.Rand) solver.Problem {
	return func(n int, rng *rand.Rand) solver.Problem {
		p := uniform(n, rng)
		p.Count = solver.Exactly(count(float64(n)))
		return withBindingBudget(p)
	}
}

// onCurve puts the items on a rising parabola, so that the walk passes every one of them.
func onCurve(bend float64, count func(n float64) float64) func(int, *rand.Rand) solver.Problem {
	return func(n int, rng *rand.Rand) solver.Problem {
		p := draw(n, rng, func(rng *rand.Rand) (q, a float64) { a = spread(rng); return a * (2500 - bend*a), a })
		p.Count = solver.Exactly(count(float64(n)))
		return withBindingBudget(p)
	}
}

func variedBounds(n int, rng *rand.Rand) solver.Problem {
	p := uniform(n, rng)
	p.UpperBounds = make([]float64, n)
	for j := range n {
		p.UpperBounds[j] = math.Exp(4*rng.Float64() - 2.5)
	}
	return p
}

func countRange(n int, rng *rand.Rand) solver.Problem {
	p := uniform(n, rng)
	p.Count = solver.Between(float64(n)/8, float64(n)/3)
	return p
}
