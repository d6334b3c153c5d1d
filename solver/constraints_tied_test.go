package solver_test

import (
	"math/rand/v2"
	"testing"

	"github.com/knapwalk/knapwalk/solver"
)

// tightRows returns an LP of typed decimals whose many rows all pass through one whole choice.
// Its values follow its weights, and the largest number stands for some bounds and ends.
func tightRows(r *rand.Rand) solver.Problem {
	n := 20 + r.IntN(120)
	draw := func(most int) []float64 { return numbersOf(n, func(int) float64 { return float64(r.IntN(most + 1)) }) }
	planted, weights := draw(1), draw(100)
	p := solver.Problem{
		Values:      numbersOf(n, func(j int) float64 { return (3*weights[j] + 7) / 100 }),
		UpperBounds: numbersOf(n, func(int) float64 { return []float64{1, 3, solver.MaxMagnitude}[r.IntN(3)] }),
	}
	row := func(items []int, coefficients []float64) (decimals []float64, total float64) {
		for _, j := range items {
			decimals, total = append(decimals, coefficients[j]/10), total+coefficients[j]*planted[j]
		}
		return decimals, total / 10
	}
	all, count := make([]int, n), 0.0
	for j, x := range planted {
		all[j], count = j, count+x
	}
	p.Weights, p.Budget = row(all, weights)
	p.Count = solver.Exactly(count)
	for range 30 {
		c := solver.Constraint{Items: r.Perm(n)[:1+r.IntN([]int{3, n}[r.IntN(2)])]}
		var total float64
		c.Coefficients, total = row(c.Items, numbersOf(n, func(int) float64 { return float64(r.IntN(30) - 9) }))
		c.Min, c.Max = &total, []*float64{&total, new(solver.MaxMagnitude)}[r.IntN(2)]
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

func TestManyTightRowsAreProven(t *testing.T) {
	for seed := range *constrainedRounds / 10 {
		if s := solveConstrained(t, tightRows(rand.New(rand.NewPCG(uint64(seed), 6)))); s.Status != solver.Optimal {
			t.Fatalf("seed %d: %v", seed, s.Status)
		}
	}
}

// Only the count limits the total here, so the proof must use it, whatever bounds the solver works with.
func TestConflictWithTheCountAlone(t *testing.T) {
	p := solver.Problem{
		Values: []float64{1, 2}, UpperBounds: []float64{solver.MaxMagnitude, solver.MaxMagnitude}, Count: solver.AtMost(1),
		Constraints: []solver.Constraint{{Coefficients: []float64{3, 4}, Min: new(100.0)}},
	}
	if s := solveConstrained(t, p); s.Cause != solver.CauseConstraint || s.CountPrice <= 0 {
		t.Errorf("%v, with the multiplier %v for the count", s.Status, s.CountPrice)
	}
}
