package whole_test

import (
	"math"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// byTable returns the optimum of a problem with positive integer weights, from the textbook table
// of the best value for each count and weight. The problem has groups or an overall count, not both.
func byTable(p solver.Problem) float64 {
	groups := p.Groups
	if len(groups) == 0 {
		groups = []solver.Group{{Count: p.Count}}
	}
	none := func() []float64 { return slices.Repeat([]float64{math.Inf(-1)}, int(p.Budget)+1) }
	best := make([]float64, int(p.Budget)+1)
	for g, group := range groups {
		lo, hi := group.Count.Bounds()
		table, step := [][]float64{best}, 0
		for ; !math.IsInf(hi, 1) && len(table) <= int(hi); step = 1 {
			table = append(table, none())
		}
		for j, q := range p.Values {
			if len(p.Groups) > 0 && p.ItemGroups[j] != g {
				continue
			}
			for range int(p.UpperBound(j)) {
				for count, a := len(table)-1, int(p.Weights[j]); count >= step; count-- {
					row, source := table[count], table[count-step]
					for w := int(p.Budget); w >= a; w-- {
						if v := source[w-a] + q; v > row[w] {
							row[w] = v
						}
					}
				}
			}
		}
		best = none()
		for _, row := range table[int(lo):] {
			for w, v := range row {
				best[w] = max(best[w], v)
			}
		}
	}
	return best[int(p.Budget)]
}

func checkAgainstTable(t *testing.T, name string, p solver.Problem, options ...solver.Option) {
	t.Helper()
	want, s := byTable(p), solve(t, p, options...)
	if s.Status == solver.Infeasible {
		s.Objective = math.Inf(-1)
	}
	if s.Objective != want || s.Status == solver.Feasible {
		t.Errorf("%s: got %v %v, want %v", name, s.Status, s.Objective, want)
	}
}

func TestHardKindsAgreeWithTheTable(t *testing.T) {
	for k, kind := range kinds {
		for _, shape := range shapes[:4] {
			for seed := range uint64(3) {
				checkAgainstTable(t, kind.name+", "+shape.name, shape.apply(ofKind(k, 60, 200, seed)))
			}
		}
	}
}

// coarse returns a skewed problem in integers that are small enough for the table.
func coarse(f families.Family, n int, seed uint64) solver.Problem {
	const steps = 1500
	p := f.New(n, seed)
	if len(p.UpperBounds) > 0 {
		for j, u := range p.UpperBounds {
			p.UpperBounds[j] = math.Ceil(u / 400)
		}
		shrunk := func(c solver.Count) solver.Count {
			if lo, hi := c.Bounds(); hi < math.Inf(1) {
				return solver.Between(math.Ceil(lo/300), math.Ceil(hi/300))
			}
			return c
		}
		for g := range p.Groups {
			p.Groups[g].Count = shrunk(p.Groups[g].Count)
		}
		p.Count, p.Budget = shrunk(p.Count), p.Budget/300
	}
	for j, a := range p.Weights {
		p.Values[j], p.Weights[j] = math.Round(100*p.Values[j]), math.Ceil(a/p.Budget*steps)
	}
	p.Budget = steps
	return p
}

func TestSkewedKindsAgreeWithTheTable(t *testing.T) {
	for i, f := range families.Skewed {
		checkAgainstTable(t, f.Name, coarse(f, 70, uint64(i)))
	}
}

// Among thousands of items, only those near the LP's prices are looked at.
func TestLargeProblemsAgreeWithTheTable(t *testing.T) {
	for k, kind := range kinds {
		p := ofKind(k, 2500, 30, 1)
		p.Budget = 2001
		checkAgainstTable(t, kind.name, p)
		checkAgainstTable(t, kind.name+", at most one", families.InGroups(p, 500, solver.AtMost(1)))
		checkAgainstTable(t, kind.name+", one or two", families.InGroups(p, 100, solver.Between(1, 2)))
	}
}
