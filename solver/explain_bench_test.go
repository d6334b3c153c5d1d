package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// BenchmarkExplain times Solve with an explanation and 3 alternatives, also in
// units of a plain Solve and of sorting n random numbers.
func BenchmarkExplain(b *testing.B) {
	kinds := []string{"integer grid", "strongly correlated", "all equal", "one inexact line", "circle, real weights"}
	chosen := slices.DeleteFunc(slices.Clone(families.Hard), func(f families.Family) bool { return !slices.Contains(kinds, f.Name) })
	for _, n := range []int{100_000, 1_000_000} {
		for _, family := range append([]families.Family{families.Uniform}, chosen...) {
			b.Run(fmt.Sprintf("%s/%d", family.Name, n), func(b *testing.B) {
				p, numbers := family.New(n, 1), families.Uniform.New(n, 1).Values
				solve := func(options ...solver.Option) solver.Solution {
					s, err := solver.Solve(b.Context(), p, options...)
					if err != nil {
						b.Fatal(err)
					}
					return s
				}
				plain, sorting := bestOfThree(func() { solve() }), bestOfThree(func() { slices.Sort(slices.Clone(numbers)) })
				var s solver.Solution
				b.ReportAllocs()
				for b.Loop() {
					s = solve(solver.Explain(3))
				}
				each := b.Elapsed().Seconds() / float64(b.N)
				b.ReportMetric(each/plain.Seconds(), "solves")
				b.ReportMetric(each/sorting.Seconds(), "sorts")
				b.ReportMetric(float64(len(s.Explanation.Tied)), "tied")
			})
		}
	}
}

func bestOfThree(run func()) time.Duration {
	best := time.Hour
	for range 3 {
		start := time.Now()
		run()
		best = min(best, time.Since(start))
	}
	return best
}

func BenchmarkCurveAt(b *testing.B) {
	for _, n := range []int{1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			c := curveOf(b, families.Uniform.New(n, 1))
			vertices, rng := c.Vertices(), rand.New(rand.NewPCG(1, 1))
			first, last := vertices[0].Budget, vertices[len(vertices)-1].Budget
			for b.Loop() {
				c.At(first + rng.Float64()*(last-first))
			}
			b.ReportMetric(float64(len(vertices)), "vertices")
		})
	}
}
