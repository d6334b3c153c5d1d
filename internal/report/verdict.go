package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/knapwalk/knapwalk/solver"
)

// Verdict says in a sentence or two what kind of answer s is and, if infeasible, what would mend it.
func Verdict(p solver.Problem, s solver.Solution) string {
	if s.Status == solver.Infeasible {
		return "Infeasible: " + whyInfeasible(p, s)
	}
	best, better := "greatest", "more"
	if p.Minimize {
		best, better = "least", "less"
	}
	objective := roundedSum(s.Objective, choiceOf(p, s.Full, s.Fractional).valueSize, answerDigits)
	if s.Status == solver.Feasible {
		return fmt.Sprintf("Feasible: a time or memory limit ended the search at a total value of %s. No choice gives %s than %s, a gap of %s%%.",
			objective, better, rounded(s.Bound, csvDigits), rounded(100*s.Gap, 3))
	}
	return fmt.Sprintf("Optimal: the %s total value is %s.", best, objective)
}

func whyInfeasible(p solver.Problem, s solver.Solution) string {
	if s.Cause == solver.CauseBudget {
		return fmt.Sprintf("even the lightest choice weighs more than the budget of %s. The least budget that works is %s.",
			exact(p.Budget), leastBudget(p.Budget, s.MinBudget))
	}
	return whyNoCount(p, s) + ". No budget would do."
}

func whyNoCount(p solver.Problem, s solver.Solution) string {
	var available float64
	inGroup := make([]float64, len(p.Groups))
	for j := range p.Values {
		if available += p.UpperBound(j); len(p.Groups) > 0 {
			inGroup[p.ItemGroups[j]] += p.UpperBound(j)
		}
	}
	if g := s.CauseGroup; s.Cause == solver.CauseGroup {
		return fmt.Sprintf("group %s must have %s, but its items make only %s",
			groupLabel(p, g), describeCount(p.Groups[g].Count), rounded(inGroup[g], csvDigits))
	}
	var needed, allowed float64
	for g, group := range p.Groups {
		lo, hi := group.Count.Bounds()
		needed, allowed = needed+lo, allowed+min(hi, inGroup[g])
	}
	wanted := "the count must be " + describeCount(p.Count)
	switch lo, hi := p.Count.Bounds(); {
	case len(p.Groups) == 0 || available < lo:
		return wanted + ", but all the items together make only " + rounded(available, csvDigits)
	case needed-hi > lo-allowed:
		return wanted + ", but the groups' quotas need at least " + rounded(needed, csvDigits)
	}
	return wanted + ", but the groups' quotas allow at most " + rounded(allowed, csvDigits)
}

// groupLabel is a group's name, or else its number from 1.
func groupLabel(p solver.Problem, group int) string {
	if name := p.Groups[group].Name; name != "" {
		return Printable(name)
	}
	return strconv.Itoa(group + 1)
}

// leastBudget prints a number that must work when it is typed back. So it drops
// only dust, which the solver's tolerance forgives, and otherwise keeps every digit.
func leastBudget(budget, least float64) string {
	if short := round(least, 12); short > budget && math.Abs(short-least) <= solver.Tolerance/20*math.Abs(least) {
		return exact(short)
	}
	return exact(least)
}

func describeCount(c solver.Count) string {
	switch lo, hi := c.Bounds(); {
	case lo == hi:
		return "exactly " + exact(lo)
	case math.IsInf(hi, 1) && lo == 0:
		return "any"
	case math.IsInf(hi, 1):
		return "at least " + exact(lo)
	case lo == 0:
		return "at most " + exact(hi)
	default:
		return exact(lo) + " to " + exact(hi)
	}
}
