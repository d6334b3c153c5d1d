package families

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// Skewed lists problems of whole items with money as people have it: a few large
// items among many small ones, in cents, and values that follow the costs. There is a
// family for each spread of weights, rule for values and kind of count.
var Skewed = skewedFamilies()

type named[F any] struct {
	name string
	f    F
}

var skewedWeights = []named[func(*rand.Rand) float64]{
	{"log-normal", func(rng *rand.Rand) float64 { return math.Exp(9 + 2*rng.NormFloat64()) }},
	{"wide log-normal", func(rng *rand.Rand) float64 { return 0.01 + math.Exp(7+3*rng.NormFloat64()) }},
	{"Pareto", func(rng *rand.Rand) float64 { return 1000 * pareto(rng) }},
	{"two sizes", func(rng *rand.Rand) float64 {
		if rng.IntN(8) == 0 {
			return 850_000 + 300_000*rng.Float64()
		}
		return 500 + 4500*rng.Float64()
	}},
	{"tiers", func(rng *rand.Rand) float64 { return math.Pow10(3+rng.IntN(4)) * (1 + rng.Float64()/10) }},
	{packs, func(rng *rand.Rand) float64 { return []float64{50, 400, 3000}[rng.IntN(3)] + float64(rng.IntN(10)) }},
}

// packs is the spread of weights whose items have bounds up to 1,000.
const packs = "packs"

var skewedValues = []named[func(a float64, rng *rand.Rand) float64]{
	{"equal", func(a float64, _ *rand.Rand) float64 { return a }},
	{"plus a fee", func(a float64, _ *rand.Rand) float64 { return a + 500 }},
	{"1% noise", noisy(0.01)},
	{"10% noise", noisy(0.1)},
	{"30% noise", noisy(0.3)},
	{"concave", func(a float64, _ *rand.Rand) float64 { return 10 * math.Pow(a, 0.8) }},
	{"convex", func(a float64, _ *rand.Rand) float64 { return math.Pow(a, 1.1) }},
}

func noisy(spread float64) func(float64, *rand.Rand) float64 {
	return func(a float64, rng *rand.Rand) float64 { return a * math.Exp(spread*rng.NormFloat64()) }
}

// skewedCounts limit a problem to a count, which is a fifth of all amounts.
var skewedCounts = []named[func(p *solver.Problem, count float64)]{
	{"any count", func(p *solver.Problem, _ float64) { p.Count = solver.AtLeast(0) }},
	{"a cap", func(p *solver.Problem, count float64) { p.Count = solver.AtMost(count) }},
	{"exact count", func(p *solver.Problem, count float64) { p.Count = solver.Exactly(count) }},
	{"quotas", func(p *solver.Problem, count float64) { *p = InGroups(*p, 5, solver.AtMost(math.Ceil(count/4))) }},
}

func skewedFamilies() (list []Family) {
	for _, weight := range skewedWeights {
		for _, value := range skewedValues {
			for _, count := range skewedCounts {
				list = append(list, Family{weight.name + ", " + value.name + ", " + count.name, func(n int, rng *rand.Rand) solver.Problem {
					p, amount := skewed(n, rng, weight, value.f)
					count.f(&p, math.Ceil(amount/5))
					return p
				}})
			}
		}
	}
	return list
}

// skewed draws the items and the budget, and returns the sum of the bounds. The budget is 10% or
// 40% of all weight or, for single items, 0.7 or 1.5 times the heaviest; and enough for any count.
func skewed(n int, rng *rand.Rand, weight named[func(*rand.Rand) float64], value func(float64, *rand.Rand) float64) (_ solver.Problem, amount float64) {
	cents := func(v float64) float64 { return math.Round(100*v) / 100 }
	p := solver.Problem{WholeItems: true}
	total := 0.0
	for j := range n {
		a := cents(weight.f(rng))
		p.Values, p.Weights = append(p.Values, cents(value(a, rng))), append(p.Weights, a)
		if weight.name == packs {
			p.UpperBounds = append(p.UpperBounds, float64(1+rng.IntN(1000)))
		}
		total, amount = total+a*p.UpperBound(j), amount+p.UpperBound(j)
	}
	if weight.name == packs {
		p.Budget = math.Floor([]float64{0.1, 0.4}[rng.IntN(2)] * total)
		return p, amount
	}
	sorted, least := slices.Sorted(slices.Values(p.Weights)), 0.0
	for _, a := range sorted[:(n+3)/4] {
		least += a
	}
	budget := []float64{0.1 * total, 0.4 * total, 0.7 * sorted[n-1], 1.5 * sorted[n-1]}[rng.IntN(4)]
	p.Budget = 100 * math.Ceil(max(budget, least)/100)
	return p, amount
}
