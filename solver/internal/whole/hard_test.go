package whole_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// kinds give an item's value and weight from a random integer w in 1..limit.
var kinds = []struct {
	name string
	item func(w, limit float64, r *rand.Rand) (q, a float64)
}{
	{"uncorrelated", func(w, limit float64, r *rand.Rand) (q, a float64) { return math.Ceil(limit * r.Float64()), w }},
	{"strongly correlated", func(w, limit float64, _ *rand.Rand) (q, a float64) { return w + limit/10, w }},
	{"inverse", func(w, limit float64, _ *rand.Rand) (q, a float64) { return w, w + limit/10 }},
	{"almost strongly", func(w, limit float64, r *rand.Rand) (q, a float64) { return w + limit/10 + float64(r.IntN(3)), w }},
	{"subset sum", func(w, _ float64, _ *rand.Rand) (q, a float64) { return w, w }},
	{"even weights", func(w, _ float64, _ *rand.Rand) (q, a float64) { return 2 * w, 2 * w }},
	{"few odd weights", func(w, _ float64, r *rand.Rand) (q, a float64) { a = 2*w + float64(r.IntN(150)/149); return a, a }},
	{"ceiling", func(w, _ float64, _ *rand.Rand) (q, a float64) { return 3 * math.Ceil(w/3), w }},
	{"twins", func(w, limit float64, r *rand.Rand) (q, a float64) {
		a = (1+math.Mod(w, 7))*limit/10 + 3
		return a + float64(7*r.IntN(4)), a
	}},
}

// ofKind returns a problem with any count and an odd budget of about 30% of all weight.
func ofKind(kind, n int, limit float64, seed uint64) solver.Problem {
	r := rand.New(rand.NewPCG(seed, uint64(kind)))
	p := solver.Problem{Count: solver.AtLeast(0), WholeItems: true}
	for range n {
		q, a := kinds[kind].item(float64(1+r.IntN(int(limit))), limit, r)
		p.Values, p.Weights, p.Budget = append(p.Values, q), append(p.Weights, a), p.Budget+a
	}
	p.Budget = 2*math.Floor(0.15*p.Budget) + 1
	return p
}

// shapes vary the counts and bounds of a problem from ofKind.
var shapes = []struct {
	name  string
	apply func(p solver.Problem) solver.Problem
}{
	{"any count", func(p solver.Problem) solver.Problem { return p }},
	{"exact count", func(p solver.Problem) solver.Problem {
		p.Count = solver.Exactly(float64(len(p.Values) * 2 / 5))
		return p
	}},
	{"greatest count", func(p solver.Problem) solver.Problem {
		count, room := 0.0, p.Budget
		for _, a := range slices.Sorted(slices.Values(p.Weights)) {
			if room -= a; room >= 0 {
				count++
			}
		}
		p.Count = solver.Exactly(count)
		return p
	}},
	{"multiple choice", func(p solver.Problem) solver.Problem {
		p.Budget = 2*math.Floor(p.Budget/12) + 1
		return families.InGroups(p, len(p.Values)/10, solver.Exactly(1))
	}},
	{"ranges in groups", func(p solver.Problem) solver.Problem {
		n := len(p.Values)
		p.Count = solver.Exactly(float64(n * 3 / 10))
		return families.InGroups(p, 10, solver.Between(float64(n/50), float64(n/25)))
	}},
	{"large bounds", func(p solver.Problem) solver.Problem {
		p.UpperBounds, p.Budget = slices.Repeat([]float64{1e9}, len(p.Values)), 1000*p.Budget+1
		return p
	}},
}

// The memory limit measures the work, so that the test does not depend on the clock.
func TestHardKindsAreProvenInLittleMemory(t *testing.T) {
	for k, kind := range kinds {
		for _, shape := range shapes {
			p := shape.apply(ofKind(k, 1000, 1000, 1))
			if s := solve(t, p, solver.MemoryLimit(16<<20)); s.Status == solver.Feasible {
				t.Errorf("%s, %s: stopped at %v with bound %v", kind.name, shape.name, s.Objective, s.Bound)
			}
		}
	}
}

// byTable returns the optimum of a problem with no groups and positive integer
// weights, from the textbook table of the best value for each count and weight.
func byTable(p solver.Problem) float64 {
	lo, hi := p.Count.Bounds()
	rows, step := 1, 0
	if lo == hi {
		rows, step = int(hi)+1, 1
	}
	table := make([][]float64, rows)
	for count := range table {
		table[count] = slices.Repeat([]float64{math.Inf(-1)}, int(p.Budget)+1)
	}
	clear(table[0])
	for j, q := range p.Values {
		a := int(p.Weights[j])
		for count := rows - 1; count >= step; count-- {
			row, source := table[count], table[count-step]
			for w := int(p.Budget); w >= a; w-- {
				if v := source[w-a] + q; v > row[w] {
					row[w] = v
				}
			}
		}
	}
	return table[rows-1][int(p.Budget)]
}

func TestHardKindsAgreeWithTheTextbookTable(t *testing.T) {
	for k, kind := range kinds {
		for _, shape := range shapes[:3] {
			for seed := range uint64(3) {
				p := shape.apply(ofKind(k, 60, 200, seed))
				want, s := byTable(p), solve(t, p)
				if s.Status == solver.Infeasible {
					s.Objective = math.Inf(-1)
				}
				if s.Objective != want {
					t.Errorf("%s, %s, seed %d: got %v, want %v", kind.name, shape.name, seed, s.Objective, want)
				}
			}
		}
	}
}

// Choosing the items to leave out is the same problem with all signs turned.
func TestLeavingOutGivesTheSameOptimum(t *testing.T) {
	for k, kind := range kinds {
		p, mirror := ofKind(k, 200, 1e4, 1), ofKind(k, 200, 1e4, 1)
		want := solve(t, p).Objective
		for j, q := range p.Values {
			mirror.Values[j], mirror.Weights[j] = -q, -p.Weights[j]
			mirror.Budget, want = mirror.Budget-p.Weights[j], want-q
		}
		if s := solve(t, mirror); s.Status != solver.Optimal || s.Objective != want {
			t.Errorf("%s: got %v %v, want %v", kind.name, s.Status, s.Objective, want)
		}
	}
}

// subsetSum returns a problem that only trying nearly all subsets can prove.
func subsetSum(n int) solver.Problem {
	p := ofKind(4, n, 1<<30, 1)
	for j, a := range p.Weights {
		p.Values[j], p.Weights[j] = a*8192+float64(j), a*8192+float64(j)
	}
	p.Budget = p.Budget*8192 + 8000 // the low bits of the weights cannot add up to 8000
	return p
}

func TestLimitsGiveABoundThatHolds(t *testing.T) {
	stopped := 0
	for k := range kinds {
		for _, shape := range shapes[:5] {
			for _, sign := range []float64{1, -1} {
				p := shape.apply(ofKind(k, 60, 1e5, 2))
				for j := range p.Values {
					p.Values[j] *= sign
				}
				p.Minimize = sign < 0
				want := solve(t, p).Objective
				for _, limit := range []solver.Option{solver.TimeLimit(1), solver.MemoryLimit(1), solver.MemoryLimit(40 << 10)} {
					s := solve(t, p, solver.TimeLimit(time.Millisecond), limit)
					if sign*s.Objective > sign*want || sign*s.Bound < sign*want {
						t.Fatalf("%s, %s: the optimum %v is not within %+v", kinds[k].name, shape.name, want, s)
					}
					if s.Status == solver.Feasible {
						stopped++
					}
				}
			}
		}
	}
	if stopped < 100 {
		t.Errorf("only %d searches met a limit", stopped)
	}
}

// deadlineOnly has a deadline but never ends, so that a slow machine cannot fail the test.
type deadlineOnly struct {
	context.Context
	at time.Time
}

func (d deadlineOnly) Deadline() (time.Time, bool) { return d.at, true }

func TestANearDeadlineGivesTheBestSoFar(t *testing.T) {
	p := subsetSum(100)
	ctx := deadlineOnly{t.Context(), time.Now().Add(50 * time.Millisecond)}
	s, err := solver.Solve(ctx, p, solver.TimeLimit(time.Hour), solver.MemoryLimit(1<<40))
	if err != nil || s.Status != solver.Feasible || s.Gap <= 0 || solver.Verify(p, s) != nil {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestCancellingEndsASearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(20*time.Millisecond, cancel).Stop()
	if _, err := solver.Solve(ctx, subsetSum(100), solver.TimeLimit(time.Hour), solver.MemoryLimit(1<<40)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRunsAgreeAndLeaveTheInputAlone(t *testing.T) {
	for _, shape := range shapes {
		p, twin := shape.apply(ofKind(1, 300, 1000, 3)), shape.apply(ofKind(1, 300, 1000, 3))
		if !reflect.DeepEqual(solve(t, p), solve(t, p)) || !reflect.DeepEqual(p, twin) {
			t.Errorf("%s: the answers or the inputs differ", shape.name)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for k, kind := range kinds {
		for _, shape := range shapes {
			for _, n := range []int{100, 10000} {
				p := shape.apply(ofKind(k, n, 1000, 1))
				b.Run(fmt.Sprintf("%s/%s/%d", kind.name, shape.name, n), func(b *testing.B) {
					for b.Loop() {
						if s, err := solver.Solve(b.Context(), p); err != nil || s.Status == solver.Feasible {
							b.Fatal(s.Status, err)
						}
					}
				})
			}
		}
	}
}
