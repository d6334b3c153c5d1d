package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// Verdict says in a sentence or two what kind of answer s is and, if infeasible, what
// would mend it. It is for problems without constraints.
func Verdict(p solver.Problem, s solver.Solution) string {
	return Answer{Problem: p, Solution: s}.verdict()
}

func (a Answer) verdict() string {
	p, s := a.Problem, a.Solution
	if s.Status == solver.Infeasible {
		return "Infeasible: " + a.whyInfeasible()
	}
	best, better := "greatest", "more"
	if p.Minimize {
		best, better = "least", "less"
	}
	objective := choiceOf(p, s.Full, s.Fractional).objective(s)
	if s.Status == solver.Feasible {
		return fmt.Sprintf("Feasible: %s ended the search at a total value of %s. No choice gives %s than %s, a gap of %s%%.%s",
			stops[s.StoppedBy].limit, objective, better, rounded(s.Bound, csvDigits), rounded(100*s.Gap, 3), WayOn(s.StoppedBy))
	}
	return fmt.Sprintf("Optimal: the %s total value is %s.", best, objective)
}

var stops = map[solver.StoppedBy]struct{ limit, wayOn string }{
	0:                        {"a time or memory limit", ""}, // an older server does not say
	solver.StoppedByTime:     {"the time limit", " To search longer, raise --time-limit."},
	solver.StoppedByMemory:   {"the memory limit", " To search further, raise --memory-limit."},
	solver.StoppedByGap:      {"the gap limit", " To come closer, lower --gap."},
	solver.StoppedByShutdown: {"the server's shutdown", " Run it again to go further."},
}

// WayOn says how to get past a limit, in a sentence with a space before it.
func WayOn(stop solver.StoppedBy) string { return stops[stop].wayOn }

// endOfList says why a list of the best choices is short or unproven, or is "".
func (a Answer) endOfList() string {
	choices, stop := a.choices(), a.Solution.StoppedBy
	proven := slices.IndexFunc(choices, func(s solver.Solution) bool { return s.Status != solver.Optimal })
	if proven < 0 {
		proven = len(choices)
	}
	switch {
	case a.Best <= 1, len(choices) == 0, proven == a.Best:
		return ""
	case stop != 0:
		return fmt.Sprintf("The search for further choices ended at %s: %d choices asked for, %d found, %d proven.%s",
			stops[stop].limit, a.Best, len(choices), proven, WayOn(stop))
	}
	return fmt.Sprintf("There are no more choices: %d asked for, %d found.", a.Best, len(choices))
}

// Search describes a search for whole items that is under way. Its objective is NaN before the first choice.
func Search(objective, bound float64) string {
	if math.IsNaN(objective) {
		return "no choice yet, bound " + rounded(bound, answerDigits)
	}
	return "best " + rounded(objective, answerDigits) + ", bound " + rounded(bound, answerDigits)
}
