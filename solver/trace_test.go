package solver_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// seenPivot is a Pivot with its J.
type seenPivot struct {
	solver.Pivot
	full []int
}

// traceChecked records a walk and checks what holds of every walk.
func traceChecked(t *testing.T, p solver.Problem, options ...solver.Option) ([]seenPivot, solver.Solution) {
	t.Helper()
	var events []seenPivot
	s, err := solver.Trace(t.Context(), p, func(e solver.Pivot) error {
		full := e.Full()
		if f := e.AllFractional(); len(f) > 1 || append(f, solver.ItemAmount{Item: solver.NoItem})[0] != e.Fractional {
			t.Fatalf("F is %v, and %v", f, e.Fractional)
		}
		e.Full, e.AllFractional = nil, nil
		events = append(events, seenPivot{e, full})
		return nil
	}, options...)
	if err == nil && p.Budget < math.Inf(1) {
		err = solver.Verify(p, s)
	}
	if err != nil || (len(events) == 0) != (s.Status == solver.Infeasible) {
		t.Fatalf("Trace: %v, with %d events\n%s\n%+v", err, len(events), describeLP(p), s)
	}
	for i, e := range events {
		if fault := pivotFault(p, events[:i], e); fault != "" {
			t.Fatalf("%s: %+v\nafter %+v\n%s", fault, e, events[max(i-1, 0)], describeLP(p))
		}
	}
	return events, s
}

func pivotFault(p solver.Problem, earlier []seenPivot, e seenPivot) string {
	if e.Step != len(earlier) || math.IsNaN(e.Theta+e.BudgetUsed+e.Objective) {
		return "bad step or NaN"
	}
	if e.Step == 0 {
		return ""
	}
	last := earlier[e.Step-1]
	pointOf := func(j int) (q, a float64) {
		if j == solver.NoItem {
			return 0, 0
		}
		return p.Values[j], p.Weights[j]
	}
	fromValue, fromWeight := pointOf(e.From.Item)
	toValue, toWeight := pointOf(e.To.Item)
	rebuilt := slices.DeleteFunc(slices.Clone(last.full), func(j int) bool { return j == e.From.Item })
	if e.To.Item != solver.NoItem && e.To.Item != e.Fractional.Item {
		rebuilt = append(rebuilt, e.To.Item)
		slices.Sort(rebuilt)
	}
	theta := (toValue - fromValue) / (toWeight - fromWeight)
	switch {
	case toWeight <= fromWeight || toValue == fromValue || toValue < fromValue != p.Minimize:
		return "the move does not add weight and improve"
	case e.BudgetUsed < last.BudgetUsed || e.Objective != last.Objective && e.Objective < last.Objective != p.Minimize:
		return "a total went backwards"
	case e.Step > 1 && math.Abs(e.Theta) > math.Abs(last.Theta):
		return "θ got better"
	case math.Abs(e.Theta-theta) > 1e-14*math.Abs(theta)+1e-320 && !math.IsInf(theta, 0):
		return "θ is not the move's ratio"
	case !slices.Equal(rebuilt, e.full):
		return "the move does not give J"
	}
	return ""
}

func TestTraceGivesThePapersTable(t *testing.T) {
	want := []struct {
		from, to, full, fractional int
		theta, used, objective     float64
	}{
		{solver.NoItem, solver.NoItem, 0, 1, 0, 3.8, 6.8},
		{0, 1, 1, 0, 6, 4.2, 9.2},
		{0, 3, 1, 3, 8. / 3, 6, 14},
		{1, 3, 3, 1, 1, 6.8, 14.8},
		{1, 5, 3, 5, 0.75, 9.2, 16.6},
		{3, 5, 5, 3, 0.5, 10, 17},
	}
	for _, options := range [][]solver.Option{nil, {solver.RatioList()}} {
		events, _ := traceChecked(t, paperExample(), options...)
		if len(events) != len(want) {
			t.Fatalf("%d events", len(events))
		}
		for i, e := range events {
			w := want[i]
			off := math.Abs(e.Theta-w.theta) + math.Abs(e.BudgetUsed-w.used) + math.Abs(e.Objective-w.objective) + math.Abs(e.Fractional.Amount-0.6)
			if e.From.Item != w.from || e.To.Item != w.to || !slices.Equal(e.full, []int{w.full}) || e.Fractional.Item != w.fractional || off > 1e-13 {
				t.Errorf("step %d is %+v, want %+v", i, e, w)
			}
		}
	}
}

func TestEveryVertexIsOnTheExactCurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 400 * *lpEffort {
		p := tiedProblem(rng, 1+rng.IntN(7))
		p.Budget = math.Inf(1) // ToEnd must ignore it
		events, end := traceChecked(t, p, solver.ToEnd())
		if len(events) == 0 {
			continue
		}
		reference, sign := newRationalLP(p), map[bool]float64{false: 1, true: -1}[p.Minimize]
		lightest := reference.lightest()
		if math.Abs(events[0].BudgetUsed-floatOf(lightest)) > 1e-12*largestOf(p.Weights) {
			t.Fatalf("step 0 weighs %v, want %v\n%+v", events[0].BudgetUsed, floatOf(lightest), p)
		}
		for i, e := range events {
			budget := ratOf(e.BudgetUsed)
			if budget.Cmp(lightest) < 0 {
				budget = lightest
			}
			if want := sign * floatOf(reference.valueAt(budget)); math.Abs(e.Objective-want) > 1e-9*largestOf(p.Values) {
				t.Fatalf("step %d is worth %v, want %v\n%+v", i, e.Objective, want, p)
			}
			if i > 0 && e.BudgetUsed <= events[i-1].BudgetUsed {
				t.Fatalf("step %d adds no weight\n%+v", i, p)
			}
		}
		last := events[len(events)-1]
		p.Budget = 1e100
		if assertSameOptimum(t, p, end, solveVerified(t, p)); end.Objective != last.Objective || end.BudgetUsed != last.BudgetUsed {
			t.Fatalf("the solution %+v is not the last vertex %+v", end, last)
		}
	}
}

func TestTraceStopsAtTheFirstVertexThatReachesTheBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 300 * *lpEffort {
		p := tiedProblem(rng, 2+rng.IntN(20))
		p.Budget = math.Inf(1)
		curve, _ := traceChecked(t, p, solver.ToEnd())
		if len(curve) < 2 {
			continue
		}
		k := 1 + rng.IntN(len(curve)-1)
		for _, share := range []float64{0.5, 0} {
			p.Budget = curve[k].BudgetUsed - share*(curve[k].BudgetUsed-curve[k-1].BudgetUsed)
			events, s := traceChecked(t, p)
			if !reflect.DeepEqual(events, curve[:k+1]) {
				t.Fatalf("%d events, want the curve's first %d\n%+v", len(events), k+1, p)
			}
			for _, j := range s.Full {
				if !slices.Contains(curve[k].full, j) || share > 0 && !slices.Contains(curve[k-1].full, j) {
					t.Fatalf("full item %d is not on the last segment\n%+v", j, p)
				}
			}
		}
	}
}

func TestRatioListGivesTheSameEvents(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	var problems []solver.Problem
	for i := range 300 * *lpEffort {
		problems = append(problems, tiedProblem(rng, 1+rng.IntN(10+i%10*20)))
	}
	for _, family := range families.Hard {
		problems = append(problems, family.New(200, 1))
	}
	for _, p := range problems {
		lo, _ := p.Count.Bounds()
		p.UpperBounds, p.Count, p.Budget = nil, solver.Exactly(lo), math.Inf(1)
		events, s := traceChecked(t, p, solver.ToEnd())
		listed, z := traceChecked(t, p, solver.ToEnd(), solver.RatioList())
		if !reflect.DeepEqual(events, listed) || !reflect.DeepEqual(s, z) {
			t.Fatalf("%d events by windows, %d by the list\n%s", len(events), len(listed), describeLP(p))
		}
	}
}

func TestTraceStopsWhenTold(t *testing.T) {
	p, errEnough := families.Uniform.New(1000, 1), errors.New("enough")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, stop := range map[error]func() error{
		errEnough:        func() error { return errEnough },
		context.Canceled: func() error { cancel(); return nil },
	} {
		callCtx, last := t.Context(), 0
		if errors.Is(want, context.Canceled) {
			callCtx = ctx
		}
		_, err := solver.Trace(callCtx, p, func(e solver.Pivot) error {
			if last = e.Step; last == 3 {
				return stop()
			}
			return nil
		})
		if !errors.Is(err, want) || last != 3 {
			t.Errorf("ended after step %d with %v, want step 3 and %v", last, err, want)
		}
	}
}
