package solver_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/solver"
)

// withOutlier draws a typed problem in which one item has a huge value, weight or both.
func withOutlier(rng *rand.Rand) solver.Problem {
	p := typedProblem(rng, 2+rng.IntN(4))
	j, kind, size := rng.IntN(len(p.Values)), rng.IntN(3), []float64{1e9, 1e12}[rng.IntN(2)]
	if kind != 0 {
		p.Values[j] = math.Copysign(size, rng.NormFloat64())
	}
	if kind != 1 {
		p.Weights[j] = math.Copysign(size, rng.NormFloat64())
	}
	return p
}

// exactValueRange returns the values of item j for which no vertex is better than x.
func exactValueRange(p solver.Problem, vertices [][]*big.Rat, x []*big.Rat, j int) solver.Range {
	r := solver.Range{Min: math.Inf(-1), Max: math.Inf(1)}
	for _, y := range vertices {
		more, forgone := ratGap(x[j], y[j]), new(big.Rat)
		if more.Sign() == 0 {
			continue
		}
		for i, q := range p.Values {
			if i != j {
				forgone = ratSum(forgone, ratProduct(typed(q), ratGap(y[i], x[i])))
			}
		}
		if even := floatOf(ratRatio(forgone, more)); (more.Sign() > 0) != p.Minimize {
			r.Min = max(r.Min, even)
		} else {
			r.Max = min(r.Max, even)
		}
	}
	return r
}

func TestAnOutlierDoesNotBlurSmallNumbers(t *testing.T) {
	same := func(got, want float64) bool {
		return got == want || math.Abs(got-want) <= 1e-9*(1+min(math.Abs(got), math.Abs(want)))
	}
	compared := 0
	forExplained(t, 1500, withOutlier, func(p solver.Problem, s solver.Solution) error {
		e, vertices := s.Explanation, allVertices(p)
		at := slices.IndexFunc(vertices, func(x []*big.Rat) bool {
			return slices.EqualFunc(x, s.Amounts(p), func(want *big.Rat, got float64) bool { return math.Abs(floatOf(want)-got) <= 1e-14*got })
		})
		isDust := func(f solver.ItemAmount) bool { return f.Amount < 10*solver.Tolerance }
		if !e.Unique || at < 0 || slices.ContainsFunc(s.Fractional, isDust) { // the tolerance has a say
			return nil
		}
		compared++
		for j, got := range e.ValueRanges {
			if want := exactValueRange(p, vertices, vertices[at], j); !same(got.Min, want.Min) || !same(got.Max, want.Max) {
				return fmt.Errorf("item %d has the range %v, not %v", j, got, want)
			}
		}
		if len(s.Fractional) < 2 {
			return nil
		}
		i, k := s.Fractional[0].Item, s.Fractional[1].Item
		budgetPrice := ratRatio(ratGap(typed(p.Values[k]), typed(p.Values[i])), ratGap(typed(p.Weights[k]), typed(p.Weights[i])))
		score := func(j int) *big.Rat { return ratGap(typed(p.Values[j]), ratProduct(budgetPrice, typed(p.Weights[j]))) }
		if !same(s.CountPrice, floatOf(score(i))) {
			return fmt.Errorf("the count price is not %v", floatOf(score(i)))
		}
		for j, got := range e.ReducedCosts {
			// Beside a steep line, a reduced cost is known only to within the tolerance of its terms.
			if want := floatOf(ratGap(score(j), score(i))); !same(got, want) && math.Abs(got-want) > solver.Tolerance*math.Abs(s.BudgetPrice*p.Weights[j]) {
				return fmt.Errorf("item %d has the reduced cost %v, not %v", j, got, want)
			}
		}
		return nil
	})
	if compared < 500 {
		t.Errorf("only %d problems were compared", compared)
	}
}
