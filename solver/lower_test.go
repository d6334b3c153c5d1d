package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
	"github.com/knapwalk/knapwalk/solver/internal/enumerate"
)

// withLowerBounds returns a problem whose amounts above its lower bounds are those of p,
// with the value, weight and count that those bounds take.
func withLowerBounds(rng *rand.Rand, p solver.Problem) (bounded solver.Problem, value, weight, count float64) {
	raise := func(c solver.Count, by float64) solver.Count {
		lo, hi := c.Bounds()
		if math.IsInf(hi, 1) {
			return solver.AtLeast(lo + by)
		}
		return solver.Between(lo+by, hi+by)
	}
	bounded = p
	bounded.UpperBounds, bounded.Groups = nil, slices.Clone(p.Groups)
	for j := range p.Values {
		l := []float64{0, 0, 0.1, 0.5, 3}[rng.IntN(5)]
		bounded.LowerBounds, bounded.UpperBounds = append(bounded.LowerBounds, l), append(bounded.UpperBounds, l+p.UpperBound(j))
		value, weight, count = value+l*p.Values[j], weight+l*p.Weights[j], count+l
		if len(p.Groups) > 0 {
			g := &bounded.Groups[p.ItemGroups[j]]
			g.Count = raise(g.Count, l)
		}
	}
	bounded.Count, bounded.Budget = raise(p.Count, count), p.Budget+weight
	return bounded, value, weight, count
}

func TestLowerBoundsShiftTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for i := range 3000 * *lpEffort {
		p := enumerate.Random(rng, 9, 6, 3)
		if p.WholeItems = false; i%100 == 0 {
			p = families.Uniform.New(3000, uint64(i))
		}
		bounded, value, _, _ := withLowerBounds(rng, p)
		want := solveVerified(t, p)
		if want.Status == solver.Optimal {
			want.Objective += value
		}
		assertSameOptimum(t, bounded, solveVerified(t, bounded), want)
	}
}

func TestLowerBoundsShiftTheExplanation(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	forExplained(t, 400, typedUpTo(6), func(p solver.Problem, s solver.Solution) error {
		bounded, _, weight, count := withLowerBounds(rng, p)
		got, want := solveVerified(t, bounded, solver.Explain(solver.MaxAlternatives)).Explanation, s.Explanation
		for _, other := range got.Alternatives {
			if err := solver.Verify(bounded, other); err != nil {
				return err
			}
		}
		ends := []float64{got.Budget.Min - weight, got.Budget.Max - weight, got.Count.Min - count, got.Count.Max - count}
		if len(got.Alternatives) != len(want.Alternatives) || !slices.Equal(got.Tied, want.Tied) ||
			!slices.EqualFunc(ends, []float64{want.Budget.Min, want.Budget.Max, want.Count.Min, want.Count.Max}, nearlyEqual) {
			return fmt.Errorf("with lower bounds %v: %+v", bounded.LowerBounds, *got)
		}
		return nil
	})
}

func TestLowerBoundsOfAnyMagnitude(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for range 4000 * *lpEffort {
		p := wildProblem(rng, 1+rng.IntN(5))
		for j := range p.Values {
			p.LowerBounds = append(p.LowerBounds, p.UpperBound(j)*[]float64{0, 0, 0, 1e-20, 0.3, 1}[rng.IntN(6)])
		}
		solveVerified(t, p)
	}
}

func TestLowerBoundsAreListedAndChecked(t *testing.T) {
	p := paperExample()
	p.LowerBounds, p.Count, p.Budget = []float64{0.25, 0, 1, 0, 0, 0}, solver.Exactly(2), 100
	s := solveVerified(t, p)
	if want := []solver.ItemAmount{{Item: 0, Amount: 0.25}, {Item: 5, Amount: 0.75}}; !slices.Equal(s.Full, []int{2}) || !slices.Equal(s.Fractional, want) {
		t.Errorf("got %+v", s)
	}
	free := p
	free.LowerBounds = nil
	if err := solver.Verify(p, solveVerified(t, free)); err == nil || !strings.Contains(err.Error(), "below its lower bound") {
		t.Errorf("Verify says %v of an answer that ignores the lower bounds", err)
	}
	if solver.Verify(free, s) == nil {
		t.Error("Verify accepts an answer that keeps lower bounds which are not there")
	}
	p.Count = solver.AtMost(1.2)
	if s := solveVerified(t, p); s.Cause != solver.CauseCount {
		t.Errorf("lower bounds above the count: %+v", s)
	}
	p = twoGroups()
	p.LowerBounds = []float64{0, 0, 0.5, 0.75}
	if s := solveVerified(t, p); s.Cause != solver.CauseGroup || s.CauseGroup != 1 {
		t.Errorf("lower bounds above a group's count: %+v", s)
	}
}

func TestBadLowerBoundsAreRefused(t *testing.T) {
	for want, lower := range map[string][]float64{
		"lower_bounds: has 1 entries for 6 values":         {0},
		"lower_bounds[1]: -1 is negative":                  {0, -1, 0, 0, 0, 0},
		"lower_bounds[2]: NaN is not a finite number":      {0, 0, math.NaN(), 0, 0, 0},
		"lower_bounds[3]: 2 is above the upper bound of 1": {0, 0, 0, 2, 0, 0},
		"method: the ratio list takes no lower bounds":     {0, 0, 0, 1, 0, 0},
	} {
		p := paperExample()
		p.LowerBounds = lower
		if _, err := solver.Solve(t.Context(), p, solver.RatioList()); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
