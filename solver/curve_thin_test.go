package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// chordError looks at every vertex between two.
func chordError(all []solver.Vertex, i, k int) (worst float64) {
	slope := (all[k].Objective - all[i].Objective) / (all[k].Budget - all[i].Budget)
	for _, v := range all[i:k] {
		worst = max(worst, math.Abs(v.Objective-all[i].Objective-slope*(v.Budget-all[i].Budget)))
	}
	return worst
}

// leastError tries every choice of at most points vertices, by dynamic programming.
func leastError(all []solver.Vertex, points int) float64 {
	upTo := slices.Repeat([]float64{math.Inf(1)}, len(all))
	upTo[0] = 0
	for range points - 1 {
		for k := len(all) - 1; k > 0; k-- {
			for i := range k {
				upTo[k] = min(upTo[k], max(upTo[i], chordError(all, i, k)))
			}
		}
	}
	return upTo[len(all)-1]
}

func TestThinKeepsTheShape(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for round := range 300 {
		p := families.Uniform.New(10+rng.IntN(60), uint64(round))
		if p.Minimize = round%3 == 0; round%2 == 0 {
			p = tiedProblem(rng, 2+rng.IntN(40))
		}
		c, points := curveOf(t, p), 2+rng.IntN(8)
		all, thin := c.Vertices(), c.Thin(points)
		if len(all) <= points {
			if !slices.Equal(thin, all) {
				t.Fatalf("%v became %v", all, thin)
			}
			continue
		}
		if len(thin) > points || thin[0] != all[0] || thin[len(thin)-1] != all[len(all)-1] {
			t.Fatalf("%d points of %v are %v", points, all, thin)
		}
		worst, i := 0.0, 0
		for _, v := range thin[1:] {
			k := slices.Index(all, v)
			if k <= i {
				t.Fatalf("%v is not a later vertex of %v", v, all)
			}
			worst, i = max(worst, chordError(all, i, k)), k
		}
		if least := leastError(all, points); worst > 1.01*least+1e-11*largestOf(p.Values) {
			t.Fatalf("%d points err by %v, and could by %v\n%+v", points, worst, least, p)
		}
	}
	if ends := curveOf(t, paperExample()).Thin(0); len(ends) != 2 {
		t.Errorf("the fewest points are %v", ends)
	}
}
