package solver_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/knapwalk/knapwalk/solver"
)

func TestVerifyRefusesSpoiltAnswers(t *testing.T) {
	type solution = solver.Solution
	for name, spoil := range map[string]func(*solution){
		"no status":          func(s *solution) { s.Status = 0 },
		"objective":          func(s *solution) { s.Objective *= 1 + 1e-11 },
		"NaN objective":      func(s *solution) { s.Objective = math.NaN() },
		"budget used":        func(s *solution) { s.BudgetUsed = 9.4 },
		"budget price":       func(s *solution) { s.BudgetPrice *= 1 + 1e-9 },
		"NaN price":          func(s *solution) { s.BudgetPrice = math.NaN() },
		"huge price":         func(s *solution) { s.BudgetPrice = 1e300 },
		"negative price":     func(s *solution) { s.BudgetPrice = -0.5 },
		"count price":        func(s *solution) { s.CountPrice += 1e-9 },
		"NaN amount":         func(s *solution) { s.Fractional[0].Amount = math.NaN() },
		"item out of range":  func(s *solution) { s.Full = []int{6} },
		"negative item":      func(s *solution) { s.Fractional[0].Item = -1 },
		"item listed twice":  func(s *solution) { s.Full = []int{3} },
		"false want of room": func(s *solution) { *s = solution{Status: solver.Infeasible, Cause: solver.CauseBudget, MinBudget: 3.8} },
		"false least budget": func(s *solution) { *s = solution{Status: solver.Infeasible, Cause: solver.CauseBudget, MinBudget: 10} },
		"false want of items": func(s *solution) {
			*s = solution{Status: solver.Infeasible, Cause: solver.CauseCount}
		},
	} {
		s := solveVerified(t, paperExample())
		if spoil(&s); solver.Verify(paperExample(), s) == nil {
			t.Errorf("%s: Verify accepts %+v", name, s)
		}
	}
}

// The optimum of a problem with another budget or count is feasible or not, and
// has prices that fit it, so it tests every part of the proof.
func TestVerifyRefusesTheOptimumOfAnotherProblem(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(8, 8)), 0
	for i := range 4000 {
		p := tiedProblem(rng, 2+rng.IntN(8))
		other := p
		if lo, _ := p.Count.Bounds(); i%2 == 0 {
			other.Count = solver.Exactly(lo + 0.25)
		} else {
			other.Budget += (rng.Float64() - 0.5) * largestOf(p.Weights)
		}
		want, s := solveVerified(t, p), solveVerified(t, other)
		if s.Status == want.Status && math.Abs(s.Objective-want.Objective) <= 1e-9*largestOf(p.Values) || s.Status == solver.Infeasible && want.Status == s.Status {
			continue
		}
		if refused++; solver.Verify(p, s) == nil {
			t.Fatalf("Verify accepts %+v\nin place of %+v\nfor %+v", s, want, p)
		}
	}
	if refused < 1000 {
		t.Errorf("only %d answers were wrong", refused)
	}
}

func TestVerifyAllowsRoundingInValuesBesideAnOverflowingPrice(t *testing.T) {
	solveVerified(t, solver.Problem{
		Values: []float64{10, 1e-320, 0}, Weights: []float64{5e-324, 1e-320, 1e-320},
		Budget: 5e-324, Count: solver.Exactly(0.2), Minimize: true,
	})
}

func TestVerifyJudgesChoicesWhosePriceNoDoubleCanHold(t *testing.T) {
	p := solver.Problem{Values: []float64{0, 1e100, 5e99}, Weights: []float64{0, 1e-300, 1e-300}, Budget: 5e-301, Count: solver.Exactly(1)}
	s := solveVerified(t, p)
	if s.Objective != 5e99 || s.BudgetPrice != math.MaxFloat64 {
		t.Fatalf("got %+v", s)
	}
	s.Fractional[1].Item, s.Objective = 2, 2.5e99
	if solver.Verify(p, s) == nil {
		t.Error("Verify accepts the worse item")
	}
}

func TestVerifyAllowsAPoorerItemInAnAmountTooSmallToCount(t *testing.T) {
	p := solver.Problem{
		Values: []float64{0.2, 1e-17, 0.2}, Weights: []float64{1e-320, 0.2, 0.2}, Budget: 1e-320,
		Groups: []solver.Group{{}, {Count: solver.AtLeast(1e-320)}}, ItemGroups: []int{0, 1, 1},
	}
	s := solveVerified(t, p)
	if math.Abs(s.Objective-0.16) > 1e-4 { // the weights have three digits
		t.Fatalf("got %+v", s)
	}
	s.Fractional[1].Item = 1
	if err := solver.Verify(p, s); err != nil {
		t.Error(err)
	}
}
