package solver_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// twoGroups has the LP optimum x = (1/2, 1/2, 1, 0), worth 10, and the whole one (1, 0, 1, 0), worth 8.
func twoGroups() solver.Problem {
	return solver.Problem{
		Values: []float64{2, 6, 6, 7}, Weights: []float64{1, 3, 2, 5}, Budget: 4,
		Groups:     []solver.Group{{Name: "left", Count: solver.Exactly(1)}, {Name: "right", Count: solver.Exactly(1)}},
		ItemGroups: []int{0, 0, 1, 1},
	}
}

func solveAndVerifyGroups(t *testing.T, p solver.Problem) solver.Solution {
	t.Helper()
	s, err := solver.Solve(t.Context(), p)
	if err == nil {
		err = solver.Verify(p, s)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestGroupsAndWholeItemsRefuseBadInput(t *testing.T) {
	type problem = solver.Problem
	for want, change := range map[string]func(*problem){
		"item_groups: has 3 entries for 4 values":               func(p *problem) { p.ItemGroups = p.ItemGroups[:3] },
		"item_groups[2]: 2 is not the index":                    func(p *problem) { p.ItemGroups[2] = 2 },
		"item_groups[1]: -1 is not the index":                   func(p *problem) { p.ItemGroups[1] = -1 },
		"groups: is missing":                                    func(p *problem) { p.Groups, p.Count = nil, solver.AtLeast(0) },
		`groups[1]: count -1 is negative (group "right")`:       func(p *problem) { p.Groups[1].Count = solver.Exactly(-1) },
		"groups[0]: min_count 2 is above max_count 1":           func(p *problem) { p.Groups[0].Count = solver.Between(2, 1) },
		"groups[0]: max_count NaN is not a finite":              func(p *problem) { p.Groups[0].Count = solver.AtMost(math.NaN()) },
		"weights[3]: +Inf is not a finite":                      func(p *problem) { p.Weights[3] = math.Inf(1) },
		"count: is missing":                                     func(p *problem) { p.Groups, p.ItemGroups = nil, nil },
		"count: 1.5 is not an integer":                          func(p *problem) { p.Count = solver.Exactly(1.5) },
		"max_count: 2.5 is not an integer":                      func(p *problem) { p.Count = solver.AtMost(2.5) },
		"groups[1]: min_count 0.5 is not an integer":            func(p *problem) { p.Groups[1].Count = solver.AtLeast(0.5) },
		"upper_bounds[2]: 1.5 is not an integer":                func(p *problem) { p.UpperBounds = []float64{1, 1, 1.5, 1} },
		"count: 1e+16 is beyond the limit of 1e+15 whole items": func(p *problem) { p.Count = solver.Exactly(1e16) },
		"upper_bounds: the choice would pass": func(p *problem) {
			p.UpperBounds, p.Groups[0].Count, p.Weights[0], p.Budget = []float64{1e30, 1, 1, 1}, solver.Count{}, -1, -1e20
		},
		"upper_bounds: the choice would pass the limit": func(p *problem) {
			p.UpperBounds, p.Groups[0].Count, p.Budget = []float64{1e30, 1, 1, 1}, solver.Count{}, 1e40
		},
	} {
		p := twoGroups()
		p.WholeItems = true
		change(&p)
		var input *solver.InputError
		if _, err := solver.Solve(t.Context(), p); !errors.As(err, &input) || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	p := twoGroups()
	p.WholeItems = true
	for field, option := range map[string]solver.Option{"time_limit": solver.TimeLimit(-1), "memory_limit_bytes": solver.MemoryLimit(-1)} {
		var input *solver.InputError
		if _, err := solver.Solve(t.Context(), p, option); !errors.As(err, &input) || input.Field != field {
			t.Errorf("got %v, want an error about %s", err, field)
		}
	}
}

func TestFeaturesOfThePlainLPRefuseGroupsAndWholeItems(t *testing.T) {
	whole := twoGroups()
	whole.Groups, whole.ItemGroups, whole.Count, whole.WholeItems = nil, nil, solver.Exactly(2), true
	for field, p := range map[string]solver.Problem{"groups": twoGroups(), "whole_items": whole} {
		_, traced := solver.Trace(t.Context(), p, func(solver.Pivot) error { return nil }, solver.RatioList())
		_, listed := solver.Solve(t.Context(), p, solver.RatioList())
		for _, err := range []error{traced, listed} {
			var input *solver.InputError
			if !errors.As(err, &input) || input.Field != field || !strings.Contains(input.Reason, "plain LP") {
				t.Errorf("got %v, want an error about %s", err, field)
			}
		}
	}
}

func TestGroupsNameWhatIsInfeasible(t *testing.T) {
	for _, c := range []struct {
		change func(*solver.Problem)
		want   solver.Solution
	}{
		{func(p *solver.Problem) { p.Budget = 2.5 }, solver.Solution{Cause: solver.CauseBudget, MinBudget: 3}},
		{func(p *solver.Problem) { p.Count = solver.AtMost(1) }, solver.Solution{Cause: solver.CauseCount}},
		{func(p *solver.Problem) { p.Count = solver.AtLeast(3) }, solver.Solution{Cause: solver.CauseCount}},
		{func(p *solver.Problem) { p.Groups[1].Count = solver.AtLeast(3) }, solver.Solution{Cause: solver.CauseGroup, CauseGroup: 1}},
		{func(p *solver.Problem) { p.ItemGroups = []int{1, 1, 1, 1} }, solver.Solution{Cause: solver.CauseGroup}},
		{func(p *solver.Problem) { p.UpperBounds = make([]float64, 4) }, solver.Solution{Cause: solver.CauseGroup}},
	} {
		for _, whole := range []bool{false, true} {
			p := twoGroups()
			p.WholeItems, c.want.Status = whole, solver.Infeasible
			c.change(&p)
			if got := solveAndVerifyGroups(t, p); !reflect.DeepEqual(got, c.want) {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
			if solver.Verify(twoGroups(), c.want) == nil {
				t.Errorf("Verify accepts %+v for a feasible problem", c.want)
			}
		}
	}
}

func TestGroupPricesAreChangesInTheObjective(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		p := twoGroups()
		p.Minimize, p.Groups[1].Count = sign < 0, solver.Exactly(0.75)
		for j := range p.Values {
			p.Values[j] *= sign
		}
		s := solveAndVerifyGroups(t, p)
		p.Groups[1].Count = solver.Exactly(0.875)
		if got, want := s.GroupPrices[1], 8*(solveAndVerifyGroups(t, p).Objective-s.Objective); got != want || got != 2*sign {
			t.Errorf("got price %v, want %v", got, want)
		}
	}
}

func TestVerifyRejectsWrongAnswersWithGroups(t *testing.T) {
	type solution = solver.Solution
	for _, c := range []struct {
		whole  bool
		want   string
		change func(*solution)
	}{
		{false, "do not prove", func(s *solution) { s.GroupPrices[0] += 1e-9 }},
		{false, "do not prove", func(s *solution) { s.CountPrice++; s.GroupPrices[0]--; s.GroupPrices[1]-- }},
		{false, "do not prove", func(s *solution) { s.Full, s.Fractional, s.Objective, s.BudgetUsed = []int{0, 2}, nil, 8, 3 }},
		{false, "impossible", func(s *solution) { s.GroupPrices[1] = math.NaN() }},
		{false, "1 group prices for 2 groups", func(s *solution) { s.GroupPrices = s.GroupPrices[:1] }},
		{false, "status is feasible", func(s *solution) { s.Status = solver.Feasible }},
		{false, "group 0 total 2", func(s *solution) { s.Full, s.Fractional, s.Objective = []int{0, 1}, nil, 8 }},
		{true, "not whole", func(s *solution) {
			s.Full, s.Fractional = []int{2}, []solver.ItemAmount{{Item: 0, Amount: 0.5}, {Item: 1, Amount: 0.5}}
			s.Objective, s.BudgetUsed, s.Bound = 10, 4, 10
		}},
		{true, "over the budget", func(s *solution) { s.Full, s.Objective, s.BudgetUsed, s.Bound = []int{1, 2}, 12, 5, 12 }},
		{true, "does not suit", func(s *solution) { s.Bound, s.Gap = 10, 0.2 }},
		{true, "does not suit", func(s *solution) { s.Status, s.Bound = solver.Feasible, 7 }},
		{true, "the gap", func(s *solution) { s.Status, s.Bound, s.Gap = solver.Feasible, 10, 0.1 }},
	} {
		p := twoGroups()
		p.WholeItems = c.whole
		s := solveAndVerifyGroups(t, p)
		c.change(&s)
		if err := solver.Verify(p, s); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q for %+v", err, c.want, s)
		}
	}
}

func TestWholeItemsWithHugeBounds(t *testing.T) {
	for _, bound := range []float64{1e9, 1e15, 1e100} {
		p := solver.Problem{
			Values: []float64{10, 7, 1}, Weights: []float64{7, 5, 3}, UpperBounds: slices.Repeat([]float64{bound}, 3),
			Budget: 7e8 + 3, Count: solver.AtLeast(0), WholeItems: true,
		}
		// The 3 that are left are best spent by trading one 7 for two 5s.
		if got, want := solveAndVerifyGroups(t, p).Amounts(p), []float64{1e8 - 1, 2, 0}; !slices.Equal(got, want) {
			t.Errorf("bound %v: got %v, want %v", bound, got, want)
		}
	}
}

func TestGroupsStopWhenTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.Solve(ctx, twoGroups()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLargeGroupedProblemsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, family := range families.Grouped {
		p := family.New(140_000, 1)
		runtime.GOMAXPROCS(1)
		want := solveVerified(t, p)
		runtime.GOMAXPROCS(3)
		if got, err := solver.Solve(t.Context(), p); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: three cores give another answer than one (%v)", family.Name, err)
		}
	}
}

// The search checks the items in its own passes, which differ with the shape of the groups.
func TestBadItemsAmongManyGroupedOnesAreFound(t *testing.T) {
	for _, shape := range []families.Shape{families.Offers, families.FewGroups, families.ManyGroups} {
		valid := shape.Uniform.New(100_000, 1)
		for _, j := range []int{0, 70_001, 99_999} {
			for field, spoil := range map[string]func(p *solver.Problem){
				"values":      func(p *solver.Problem) { p.Values[j] = math.NaN() },
				"weights":     func(p *solver.Problem) { p.Weights[j] = -1e101 },
				"item_groups": func(p *solver.Problem) { p.ItemGroups[j] = []int{-1, len(p.Groups)}[j%2] },
				"upper_bounds": func(p *solver.Problem) {
					p.UpperBounds = slices.Repeat([]float64{1}, len(p.Values))
					p.UpperBounds[j] = -1
				},
			} {
				p := valid
				p.Values, p.Weights, p.ItemGroups = slices.Clone(p.Values), slices.Clone(p.Weights), slices.Clone(p.ItemGroups)
				spoil(&p)
				var input *solver.InputError
				if _, err := solver.Solve(t.Context(), p); !errors.As(err, &input) || input.Field != field || input.Index != j {
					t.Errorf("%s: got %v, want an error about %s[%d]", shape.Uniform.Name, err, field, j)
				}
			}
		}
	}
}

func TestVerifyGivesNoPlayToALimitThatIsNeverReached(t *testing.T) {
	for _, p := range []solver.Problem{
		{
			Values: []float64{2, 1.5, 1.4, 0.4, 0.3, 1.4}, Weights: []float64{1, 5, 0, 5, 3, 0}, UpperBounds: []float64{1, 2, 3, 5, 1e100, 4},
			Budget: 10, Count: solver.AtMost(3), Groups: []solver.Group{{Count: solver.Between(1, 1e100)}}, ItemGroups: make([]int, 6),
		},
		{
			Values: []float64{1, 1, 1}, Weights: []float64{2, -1, 1}, UpperBounds: []float64{1e100, 0.01, 1e100}, Budget: 0.02, Count: solver.Exactly(0.02),
			Groups: []solver.Group{{Count: solver.Exactly(0)}, {Count: solver.AtMost(1e100)}}, ItemGroups: []int{0, 0, 1},
		},
	} {
		solveVerified(t, p)
		if solver.Verify(p, solver.Solution{Status: solver.Infeasible, Cause: solver.CauseBudget, MinBudget: 2 * p.Budget}) == nil {
			t.Errorf("Verify accepts that a feasible problem is not: %+v", p)
		}
	}
}
