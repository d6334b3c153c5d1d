package solver_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

func assertRefused(t *testing.T, p solver.Problem, field string, index int, options ...solver.Option) {
	t.Helper()
	_, solveErr := solver.Solve(t.Context(), p, options...)
	_, traceErr := solver.Trace(t.Context(), p, func(solver.Pivot) error { return errors.New("a pivot") }, options...)
	for _, err := range []error{solveErr, traceErr} {
		if got, ok := errors.AsType[*solver.InputError](err); !ok || got.Field != field || got.Index != index {
			t.Errorf("got %v, want an error about %s[%d]", err, field, index)
		}
	}
}

func TestMalformedProblemsNameTheField(t *testing.T) {
	for i, c := range []struct {
		field string
		spoil func(*solver.Problem)
	}{
		{"values", func(p *solver.Problem) { p.Values, p.Weights = nil, nil }},
		{"weights", func(p *solver.Problem) { p.Weights = p.Weights[1:] }},
		{"upper_bounds", func(p *solver.Problem) { p.UpperBounds = []float64{1} }},
		{"names", func(p *solver.Problem) { p.Names = []string{"one"} }},
		{"budget", func(p *solver.Problem) { p.Budget = math.Inf(1) }},
		{"budget", func(p *solver.Problem) { p.Budget = math.NaN() }},
		{"count", func(p *solver.Problem) { p.Count = solver.Count{} }},
		{"count", func(p *solver.Problem) { p.Count = solver.Exactly(-1) }},
		{"count", func(p *solver.Problem) { p.Count = solver.Exactly(math.NaN()) }},
		{"min_count", func(p *solver.Problem) { p.Count = solver.Between(2, 1) }},
		{"min_count", func(p *solver.Problem) { p.Count = solver.AtLeast(-1) }},
		{"max_count", func(p *solver.Problem) { p.Count = solver.AtMost(math.Inf(1)) }},
	} {
		t.Run(fmt.Sprint(i, c.field), func(t *testing.T) {
			p := paperExample()
			c.spoil(&p)
			assertRefused(t, p, c.field, -1)
		})
	}
}

func TestBadNumbersAreFoundOnEveryPath(t *testing.T) {
	for _, n := range []int{7, 70_001} {
		p := families.Uniform.New(n, 1)
		p.UpperBounds = families.Uniform.New(n, 2).Values
		for field, numbers := range map[string][]float64{"values": p.Values, "weights": p.Weights, "upper_bounds": p.UpperBounds} {
			for _, bad := range []float64{math.NaN(), math.Inf(-1), 1.1e100} {
				for _, at := range []int{0, n / 2, n - 1} {
					good := numbers[at]
					numbers[at] = bad
					assertRefused(t, p, field, at)
					numbers[at] = good
				}
			}
		}
		p.UpperBounds[n-2] = -1
		assertRefused(t, p, "upper_bounds", n-2)
	}
}

func TestRatioListRefusesWhatThePaperLacks(t *testing.T) {
	ranged, bounded := paperExample(), paperExample()
	ranged.Count, bounded.UpperBounds = solver.AtMost(2), []float64{1, 1, 1, 1, 1, 2}
	for _, p := range []solver.Problem{ranged, bounded, families.Uniform.New(solver.MaxRatioListItems+1, 1)} {
		assertRefused(t, p, "method", -1, solver.RatioList())
	}
}
