package solver_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

var lpEffort = flag.Int("lp-effort", 1, "multiplies the number of random LP problems")

func paperExample() solver.Problem {
	return solver.Problem{
		Values: []float64{2, 8, 7, 10, 5, 11}, Weights: []float64{2, 3, 5, 5, 6, 7},
		Budget: 9.5, Count: solver.Exactly(1.6),
	}
}

func describeLP(p solver.Problem) string {
	if len(p.Values) > 40 {
		return fmt.Sprintf("%d items, budget %v, count %v", len(p.Values), p.Budget, p.Count)
	}
	return fmt.Sprintf("%+v", p)
}

// solveVerified returns an answer that Verify accepts.
func solveVerified(t testing.TB, p solver.Problem, options ...solver.Option) solver.Solution {
	t.Helper()
	s, err := solver.Solve(t.Context(), p, options...)
	if err == nil {
		err = solver.Verify(p, s)
	}
	if err != nil {
		t.Fatalf("Solve: %v\n%s\n%.500s", err, describeLP(p), fmt.Sprintf("%+v", s))
	}
	return s
}

func largestOf(numbers []float64) float64 { return max(slices.Max(numbers), -slices.Min(numbers)) }

func assertSameOptimum(t *testing.T, p solver.Problem, got, want solver.Solution) {
	t.Helper()
	play := 1e-11 * (math.Abs(want.Objective) + largestOf(p.Values))
	if got.Status != want.Status || got.Cause != want.Cause || math.Abs(got.Objective-want.Objective) > play {
		t.Fatalf("got %v %v, want %v %v\n%s", got.Status, got.Objective, want.Status, want.Objective, describeLP(p))
	}
}

func TestSolveKnownAnswers(t *testing.T) {
	type numbers = []float64
	paper := paperExample()
	tenths := slices.Repeat(numbers{0.1}, 10)
	for _, c := range []struct {
		name                           string
		q, a, u                        numbers
		budget                         float64
		count                          solver.Count
		amounts                        numbers
		objective, byBudget, byCounted float64
	}{
		{"paper", paper.Values, paper.Weights, nil, 9.5, paper.Count, numbers{0, 0, 0, 0.85, 0, 0.75}, 16.75, 0.5, 7.5},
		{"budget to spare", paper.Values, paper.Weights, nil, 100, paper.Count, numbers{0, 0, 0, 0.6, 0, 1}, 17, 0, 10},
		{"a breakpoint has the price to its right", paper.Values, paper.Weights, nil, 6.8, paper.Count, numbers{0, 0.6, 0, 1, 0, 0}, 14.8, 0.75, 5.75},
		{"least budget", paper.Values, paper.Weights, nil, 3.8, paper.Count, numbers{1, 0.6, 0, 0, 0, 0}, 6.8, 6, -10},
		{"all items", paper.Values, paper.Weights, nil, 28, solver.Exactly(6), numbers{1, 1, 1, 1, 1, 1}, 43, 0, 2},
		{"the count price is the next item's value", paper.Values, paper.Weights, nil, 99, solver.Exactly(2), numbers{0, 0, 0, 1, 0, 1}, 21, 0, 8},
		{"equal weights", numbers{5, 2}, numbers{3, 3}, nil, 3.5, solver.Exactly(0.5), numbers{0.5, 0}, 2.5, 0, 5},
		{"typed decimals", numbers{1, 2}, numbers{0.1, 0.2}, nil, 0.3, solver.Exactly(2), numbers{1, 1}, 3, 0, 1},
		{"ten tenths", slices.Repeat(numbers{1}, 10), tenths, tenths, 0.1, solver.Exactly(1), tenths, 1, 0, 1},
		{"a unit apart at 1e10", numbers{1, 2, 4}, numbers{1e10, 1e10 + 1, 1e10 + 4}, nil, 1e10 + 2, solver.Exactly(1), numbers{0, 2. / 3, 1. / 3}, 8. / 3, 2. / 3, 2 - (1e10+1)*2/3},
		{"a huge bound beside a small count", numbers{-1, -2}, numbers{3, 1}, numbers{1e99, 1e99}, 0.6, solver.AtLeast(0.3), numbers{0.15, 0.15}, -0.45, 0.5, -2.5},
		{"a tiny bound is not taken in with the count's rounding", numbers{2, 1}, numbers{0, 1}, numbers{1, 1e-14}, 0, solver.Exactly(1), numbers{1, 0}, 2, 0, 1},
		{"a sliver of a huge item", numbers{1, 1e50}, numbers{1, 1e50}, nil, 3, solver.Exactly(1), numbers{1, 2e-50}, 3, 1, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := solver.Problem{Values: c.q, Weights: c.a, UpperBounds: c.u, Budget: c.budget, Count: c.count}
			_, walked := traceChecked(t, p)
			for _, s := range []solver.Solution{solveVerified(t, p), walked} {
				got := append(s.Amounts(p), s.Objective, s.BudgetPrice, s.CountPrice)
				want := append(slices.Clone(c.amounts), c.objective, c.byBudget, c.byCounted)
				if !slices.EqualFunc(got, want, func(x, y float64) bool { return math.Abs(x-y) <= 1e-14*math.Abs(y) }) {
					t.Errorf("amounts, objective and prices are %v, want %v", got, want)
				}
			}
		})
	}
}

func TestSolveReportsInfeasibility(t *testing.T) {
	p := paperExample()
	p.Budget = 3.7999999
	if s := solveVerified(t, p); s.Status != solver.Infeasible || s.Cause != solver.CauseBudget || math.Abs(s.MinBudget-3.8) > 1e-14 {
		t.Errorf("short budget: %+v", s)
	}
	p.Count = solver.AtLeast(6.5)
	if s := solveVerified(t, p); s.Status != solver.Infeasible || s.Cause != solver.CauseCount {
		t.Errorf("too few items: %+v", s)
	}
}

func TestAllMethodsAgreeWithRationalArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	optimal := 0
	for range 1500 * *lpEffort {
		p := tiedProblem(rng, 1+rng.IntN(8))
		s := solveVerified(t, p)
		_, walked := traceChecked(t, p)
		assertSameOptimum(t, p, walked, s)
		reference, budget := newRationalLP(p), ratOf(p.Budget)
		lightest, play := reference.lightest(), 1e-12*largestOf(p.Weights)
		if s.Cause == solver.CauseBudget && (budget.Cmp(lightest) >= 0 || math.Abs(s.MinBudget-floatOf(lightest)) > play) {
			t.Fatalf("least budget %v, want %v\n%+v", s.MinBudget, floatOf(lightest), p)
		}
		if s.Status != solver.Optimal {
			continue
		}
		optimal++
		if budget.Cmp(lightest) < 0 { // within the tolerance, as Verify has checked
			budget = lightest
		}
		want := reference.valueAt(budget)
		if p.Minimize {
			want = new(big.Rat).Neg(want)
		}
		assertSameOptimum(t, p, s, solver.Solution{Status: solver.Optimal, Objective: floatOf(want)})
		for _, f := range slices.Concat(s.Fractional, walked.Fractional) {
			if min(f.Amount, p.UpperBound(f.Item)-f.Amount) < 1e-10 {
				t.Fatalf("dust in F: %+v\n%+v", f, p)
			}
		}
	}
	if optimal < 500 {
		t.Errorf("only %d problems were feasible", optimal)
	}
}

func TestSolveAgreesWithTraceOnLargerTiedProblems(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 * *lpEffort {
		p := tiedProblem(rng, 20+rng.IntN(400))
		_, walked := traceChecked(t, p)
		assertSameOptimum(t, p, solveVerified(t, p), walked)
	}
}

func TestExtremeNumbersAreSolved(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 5000 * *lpEffort {
		p := wildProblem(rng, 1+rng.IntN(6))
		solveVerified(t, p)
		traceChecked(t, p)
	}
}

func TestEveryFamilyIsSolved(t *testing.T) {
	for _, family := range append(families.Hard, families.Uniform) {
		t.Run(family.Name, func(t *testing.T) {
			p := family.New(12_000, 1)
			s := solveVerified(t, p)
			walked, err := solver.Trace(t.Context(), p, func(solver.Pivot) error { return nil })
			if err := errors.Join(err, solver.Verify(p, walked)); err != nil || s.Status != solver.Optimal {
				t.Fatalf("status %v, Trace: %v", s.Status, err)
			}
			assertSameOptimum(t, p, s, walked)
		})
	}
}

func TestScalingByPowersOfTwoKeepsTheChoice(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	scaled := func(numbers []float64, shift int) (out []float64) {
		for _, x := range numbers {
			out = append(out, math.Ldexp(x, shift))
		}
		return out
	}
	shiftTo := func(numbers []float64) int {
		_, exponent := math.Frexp(largestOf(numbers))
		return rng.IntN(1200) - 900 - exponent
	}
	for i := range 400 * *lpEffort {
		n := 2 + rng.IntN(30)
		if i%20 == 0 {
			n = 6000
		}
		p := tiedProblem(rng, n)
		q, weightShift := p, shiftTo(append(p.Weights[:n:n], p.Budget))
		q.Values, q.Weights = scaled(p.Values, shiftTo(p.Values)), scaled(p.Weights, weightShift)
		q.Budget = math.Ldexp(p.Budget, weightShift)
		if s, z := solveVerified(t, p), solveVerified(t, q); !slices.Equal(s.Full, z.Full) || !slices.Equal(s.Fractional, z.Fractional) {
			t.Fatalf("F is %v, and scaled %v\n%s\n%s", s.Fractional, z.Fractional, describeLP(p), describeLP(q))
		}
	}
}

func TestSolveIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	p := families.Uniform.New(400_000, 1)
	values, weights := slices.Clone(p.Values), slices.Clone(p.Weights)
	want := solveVerified(t, p)
	runtime.GOMAXPROCS(3)
	if got := solveVerified(t, p); !reflect.DeepEqual(got, want) {
		t.Error("three cores give another answer than one")
	}
	if !slices.Equal(values, p.Values) || !slices.Equal(weights, p.Weights) {
		t.Error("the input was modified")
	}
}

func TestEndedContextStopsEveryMethod(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, p := range []solver.Problem{paperExample(), families.Uniform.New(3500, 1)} {
		for _, options := range [][]solver.Option{nil, {solver.RatioList()}} {
			_, solveErr := solver.Solve(ctx, p, options...)
			_, traceErr := solver.Trace(ctx, p, func(solver.Pivot) error { return nil }, options...)
			if !errors.Is(solveErr, context.Canceled) || !errors.Is(traceErr, context.Canceled) {
				t.Errorf("Solve: %v; Trace: %v", solveErr, traceErr)
			}
		}
	}
}
