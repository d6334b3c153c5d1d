package solver_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// Groups of every size, so that listed moves and streams of them are merged.
func largeGroupedProblems(rng *rand.Rand) (problems []solver.Problem) {
	for _, family := range families.Grouped {
		problems = append(problems, family.New(15_000, rng.Uint64()))
	}
	for i := range 8 * *lpEffort {
		p := tiedProblem(rng, 9000)
		for j := range p.Values[:i%2*4000] { // one site with twins in every group
			p.Values[j], p.Weights[j] = p.Values[0]*float64(i%4/2), p.Weights[0]*float64(i%4/2)
		}
		problems = append(problems, withGroups(rng, p, []int{3, 9, 40, 500}[rng.IntN(4)]))
	}
	return problems
}

func TestLargeGroupedCurvesAgreeWithSolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	for i, p := range largeGroupedProblems(rng) {
		c := curveOf(t, p)
		for _, v := range c.Thin(4) {
			p.Budget = v.Budget + rng.Float64()*largestOf(p.Weights)
			traced, err := solver.Trace(t.Context(), p, nil)
			if err == nil {
				err = solver.Verify(p, traced)
			}
			objective, _, _ := c.At(p.Budget)
			if s := solveVerified(t, p); err != nil || max(math.Abs(objective-s.Objective), math.Abs(traced.Objective-s.Objective)) > 1e-7*largestOf(p.Values) {
				t.Fatalf("problem %d: Solve gives %v, the curve %v and Trace %v, %v", i, s.Objective, objective, traced.Objective, err)
			}
		}
	}
}

func TestEventsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, family := range []families.Family{families.Uniform, families.Offers.Tied, families.FewGroups.Uniform, families.ManyGroups.Tied} {
		p := family.New(40_000, 1)
		var walks [2][][2]solver.ItemAmount
		for i, cores := range []int{1, 5} {
			runtime.GOMAXPROCS(cores)
			if _, err := solver.Trace(t.Context(), p, func(e solver.Pivot) error {
				walks[i] = append(walks[i], [2]solver.ItemAmount{e.From, e.To})
				return nil
			}, solver.ToEnd()); err != nil {
				t.Fatal(err)
			}
		}
		if len(walks[0]) < 10_000 || !slices.Equal(walks[0], walks[1]) {
			t.Errorf("%s: %d and %d events differ", family.Name, len(walks[0]), len(walks[1]))
		}
	}
}

func TestAWalkWithGroupsStopsWhenTold(t *testing.T) {
	p, errEnough := families.FewGroups.Uniform.New(20_000, 1), errors.New("enough")
	for _, want := range []error{errEnough, context.Canceled} {
		ctx, cancel := context.WithCancel(t.Context())
		last := 0
		_, err := solver.Trace(ctx, p, func(e solver.Pivot) error {
			if last = e.Step; last == 3 && errors.Is(want, errEnough) {
				return errEnough
			} else if last == 3 {
				cancel()
			}
			return nil
		})
		if cancel(); !errors.Is(err, want) || last != 3 {
			t.Errorf("ended after step %d with %v, want step 3 and %v", last, err, want)
		}
	}
}
