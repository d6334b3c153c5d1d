package solver_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/solver"
)

var explainEffort = flag.Int("explain-effort", 1, "multiplies the number of random problems to explain")

// forExplained calls check for seeded feasible problems from draw, and makes sure that there were enough.
func forExplained(t *testing.T, problems int, draw func(*rand.Rand) solver.Problem, check func(solver.Problem, solver.Solution) error) {
	t.Helper()
	rng := rand.New(rand.NewPCG(5, uint64(problems)))
	feasible := 0
	for range problems * *explainEffort {
		p := draw(rng)
		s := solveVerified(t, p, solver.Explain(solver.MaxAlternatives))
		if s.Status != solver.Optimal {
			continue
		}
		feasible++
		if err := check(p, s); err != nil {
			t.Fatalf("%v\n%+v\n%+v\n%.1500s", err, p, s, fmt.Sprintf("%+v", *s.Explanation))
		}
	}
	if feasible < problems/4 {
		t.Errorf("only %d problems were feasible", feasible)
	}
}

func typedUpTo(n int) func(*rand.Rand) solver.Problem {
	return func(rng *rand.Rand) solver.Problem { return typedProblem(rng, 1+rng.IntN(n)) }
}

func nearlyEqual(x, y float64) bool { return x == y || math.Abs(x-y) <= 1e-9 }

func TestAlternativesAgreeWithEnumeration(t *testing.T) {
	tied := 0
	forExplained(t, 500, typedUpTo(6), func(p solver.Problem, s solver.Solution) error {
		e, optima := s.Explanation, optimalVertices(p)
		var varying []int
		for j := range p.Values {
			if slices.ContainsFunc(optima, func(x []float64) bool { return x[j] != optima[0][j] }) {
				varying = append(varying, j)
			}
		}
		if e.Unique != (len(optima) == 1) || !slices.Equal(e.Tied, varying) || len(e.Alternatives) != len(optima)-1 || e.MoreAlternatives {
			return fmt.Errorf("the optima are %v, and differ in items %v", optima, varying)
		}
		for _, other := range append([]solver.Solution{s}, e.Alternatives...) {
			at := slices.IndexFunc(optima, func(x []float64) bool { return slices.EqualFunc(x, other.Amounts(p), nearlyEqual) })
			if err := solver.Verify(p, other); err != nil || at < 0 {
				return fmt.Errorf("%+v is not one of the remaining optima %v; Verify: %w", other, optima, err)
			}
			optima = slices.Delete(optima, at, at+1)
			for _, f := range other.Fractional {
				first := s.Amounts(p)[f.Item]
				if nearlyEqual(f.Amount, 0) || nearlyEqual(f.Amount, p.UpperBound(f.Item)) || nearlyEqual(f.Amount, first) && f.Amount != first {
					return fmt.Errorf("%+v has dust", other)
				}
			}
		}
		if !e.Unique {
			tied++
		}
		return nil
	})
	if tied < 50 {
		t.Errorf("only %d problems had ties", tied)
	}
}

// nudge is far below the distance between the breakpoints of a typed problem, and far above rounding.
const nudge = 1e-5

// checkRange calls holds just inside and just outside each end of a range around a setting, and far out where there is no end.
func checkRange(setting, lo, hi float64, holds func(float64) bool) error {
	if !(lo <= setting && setting <= hi) {
		return fmt.Errorf("%v is not within %v to %v", setting, lo, hi)
	}
	for end, outward := range map[*float64]float64{&lo: -nudge, &hi: nudge} {
		inside := min(max(*end-outward, lo, -1000), hi, 1000)
		if !holds(inside) {
			return fmt.Errorf("the range %v to %v does not hold at %v", lo, hi, inside)
		}
		if !math.IsInf(*end, 0) && (!holds(*end) || holds(*end+outward)) {
			return fmt.Errorf("the range %v to %v does not end at %v", lo, hi, *end)
		}
	}
	return nil
}

func TestValueRangesAgreeWithSolvingAgain(t *testing.T) {
	forExplained(t, 1000, typedUpTo(9), func(p solver.Problem, s solver.Solution) error {
		for j, x := range s.Amounts(p) {
			r, cost := s.Explanation.ValueRanges[j], p.Values[j]-s.BudgetPrice*p.Weights[j]-s.CountPrice
			if got := s.Explanation.ReducedCosts[j]; !nearlyEqual(got, cost) || nearlyEqual(cost, 0) && got != 0 {
				return fmt.Errorf("item %d has reduced cost %v, not %v", j, cost, got)
			}
			err := checkRange(p.Values[j], r.Min, r.Max, func(value float64) bool {
				changed := p
				changed.Values = slices.Clone(p.Values)
				changed.Values[j] = value
				return nearlyEqual(solveVerified(t, changed).Objective, s.Objective+(value-p.Values[j])*x)
			})
			if err != nil {
				return fmt.Errorf("item %d: %w", j, err)
			}
		}
		return nil
	})
}

func TestPriceRangesAgreeWithSolvingAgain(t *testing.T) {
	breakpoints := 0
	forExplained(t, 3000, typedUpTo(9), func(p solver.Problem, s solver.Solution) error {
		// An infeasible problem has the worst objective that there is.
		objective := func(budget, lo, hi float64) float64 {
			changed := p
			changed.Budget, changed.Count = budget, solver.Between(max(lo, 0), min(hi, 2000))
			if hi >= 0 {
				if again := solveVerified(t, changed); again.Status == solver.Optimal {
					return again.Objective
				}
			}
			if p.Minimize {
				return math.Inf(1)
			}
			return math.Inf(-1)
		}
		e, total := s.Explanation, 0.0
		for _, x := range s.Amounts(p) {
			total += x
		}
		lo, hi := p.Count.Bounds()
		if err := checkRange(p.Budget, e.Budget.Min, e.Budget.Max, func(budget float64) bool {
			return nearlyEqual(objective(budget, lo, hi), s.Objective+s.BudgetPrice*(budget-p.Budget))
		}); err != nil {
			return fmt.Errorf("budget: %w", err)
		}
		if err := checkRange(floatOf(typed(total)), e.Count.Min-1e-11, e.Count.Max+1e-11, func(count float64) bool {
			for _, near := range []float64{e.Count.Min, e.Count.Max} {
				if nearlyEqual(count, near) {
					count = near
				}
			}
			return nearlyEqual(objective(p.Budget, count, count), s.Objective+s.CountPrice*(count-total))
		}); err != nil {
			return fmt.Errorf("count: %w", err)
		}
		got := []float64{e.Budget.LeftPrice, e.Budget.RightPrice, e.Count.LeftPrice, e.Count.RightPrice}
		want := []float64{
			(s.Objective - objective(p.Budget-nudge, lo, hi)) / nudge, (objective(p.Budget+nudge, lo, hi) - s.Objective) / nudge,
			(s.Objective - objective(p.Budget, lo-nudge, hi-nudge)) / nudge, (objective(p.Budget, lo+nudge, hi+nudge) - s.Objective) / nudge,
		}
		same := func(x, y float64) bool { return nearlyEqual(x/1000, y/1000) }
		if !slices.EqualFunc(got, want, same) || same(want[0], want[1]) != (got[0] == got[1]) || same(want[2], want[3]) != (got[2] == got[3]) {
			return fmt.Errorf("the left and right prices are %v, not %v", want, got)
		}
		if got[0] != got[1] {
			breakpoints++
		}
		return nil
	})
	if breakpoints < 100 {
		t.Errorf("only %d budgets were breakpoints", breakpoints)
	}
}

// checkSound makes the checks that need no second answer.
func checkSound(p solver.Problem, s solver.Solution) error {
	e := s.Explanation
	for j, r := range e.ValueRanges {
		if !(r.Min <= p.Values[j] && p.Values[j] <= r.Max && math.Abs(e.ReducedCosts[j]) <= math.MaxFloat64) {
			return fmt.Errorf("item %d has the range %v and reduced cost %v", j, r, e.ReducedCosts[j])
		}
	}
	lo, hi := p.Count.Bounds()
	if !(e.Budget.Min <= p.Budget && p.Budget <= e.Budget.Max && e.Count.Min <= hi && lo <= e.Count.Max && e.Count.Min >= 0) {
		return fmt.Errorf("the ranges %v and %v miss the limits", e.Budget, e.Count)
	}
	for r, price := range map[*solver.PriceRange]float64{&e.Budget: s.BudgetPrice, &e.Count: s.CountPrice} {
		if !(min(r.LeftPrice, r.RightPrice) <= price && price <= max(r.LeftPrice, r.RightPrice)) {
			return fmt.Errorf("the price %v is not between those of %v", price, *r)
		}
	}
	if e.Unique != (len(e.Tied) == 0) || e.Unique != (len(e.Alternatives) == 0) {
		return fmt.Errorf("unique is %v with %d tied items and %d alternatives", e.Unique, len(e.Tied), len(e.Alternatives))
	}
	seen := map[string]bool{fmt.Sprint(s.Full, s.Fractional): true}
	for _, other := range e.Alternatives {
		key := fmt.Sprint(other.Full, other.Fractional)
		if err := solver.Verify(p, other); err != nil || seen[key] || len(other.Fractional) > 2 {
			return fmt.Errorf("alternative %.300s is a repeat, not basic, or wrong: %w", fmt.Sprintf("%+v", other), err)
		}
		seen[key] = true
	}
	return nil
}

func TestExplanationsAreSoundAtAnyScale(t *testing.T) {
	forExplained(t, 1000, func(rng *rand.Rand) solver.Problem { return tiedProblem(rng, 1+rng.IntN(7)) }, checkSound)
}

func TestExplanationsAreSoundForExtremeNumbers(t *testing.T) {
	forExplained(t, 5000, func(rng *rand.Rand) solver.Problem { return wildProblem(rng, 1+rng.IntN(6)) }, checkSound)
}
