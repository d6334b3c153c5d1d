package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// choice is the chosen items in order, with the sums that tables show.
type choice struct {
	items                 []solver.ItemAmount
	count                 float64
	valueSize, weightSize float64 // Σ|q·x| and Σ|a·x|
}

func choiceOf(p solver.Problem, full []int, fractional []solver.ItemAmount) choice {
	c := choice{items: slices.Grow(slices.Clone(fractional), len(full))}
	for _, j := range full {
		c.items = append(c.items, solver.ItemAmount{Item: j, Amount: upperBound(p, j)})
	}
	slices.SortFunc(c.items, func(a, b solver.ItemAmount) int { return cmp.Compare(a.Item, b.Item) })
	for _, x := range c.items {
		c.count += x.Amount
		c.valueSize += math.Abs(p.Values[x.Item]) * x.Amount
		c.weightSize += math.Abs(p.Weights[x.Item]) * x.Amount
	}
	return c
}

func upperBound(p solver.Problem, item int) float64 {
	if len(p.UpperBounds) == 0 {
		return 1
	}
	return p.UpperBounds[item]
}

// Verdict says in a sentence what kind of answer s is and, if infeasible, what would mend it.
func Verdict(p solver.Problem, s solver.Solution) string {
	if s.Status == solver.Infeasible {
		return "Infeasible: " + whyInfeasible(p, s)
	}
	best := "greatest"
	if p.Minimize {
		best = "least"
	}
	size := choiceOf(p, s.Full, s.Fractional).valueSize
	return fmt.Sprintf("Optimal: the %s total value is %s.", best, roundedSum(s.Objective, size, answerDigits))
}

func whyInfeasible(p solver.Problem, s solver.Solution) string {
	if s.Cause == solver.CauseBudget {
		return fmt.Sprintf("even the lightest choice weighs more than the budget of %s. The least budget that works is %s.",
			exact(p.Budget), leastBudget(p.Budget, s.MinBudget))
	}
	var available float64
	for j := range p.Values {
		available += upperBound(p, j)
	}
	return fmt.Sprintf("the count must be %s, but all the items together make only %s. No budget would do.",
		describeCount(p.Count), rounded(available, csvDigits))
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

func solutionTable(w io.Writer, p solver.Problem, s solver.Solution) error {
	out := printer{w: w}
	out.printf("%s", Verdict(p, s))
	if s.Status == solver.Infeasible {
		return out.err
	}
	c := choiceOf(p, s.Full, s.Fractional)
	out.items(p, c)
	out.limits(p, s, c, "at most "+exact(p.Budget))
	return out.err
}

func (o *printer) items(p solver.Problem, c choice) {
	if len(c.items) == 0 {
		o.printf("\nNo item is chosen.")
		return
	}
	columns := []column{{title: "item", left: true}, {title: "amount"}, {title: "value"}, {title: "weight"}}
	o.table(columns, len(c.items), func(i int) []string {
		j := c.items[i].Item
		return []string{label(p, j), rounded(c.items[i].Amount, answerDigits), exact(p.Values[j]), exact(p.Weights[j])}
	})
}

// limits prints each constraint with what is used of it, and its price.
func (o *printer) limits(p solver.Problem, s solver.Solution, c choice, budget string) {
	// A count price is q − λ·a for some item, and has that item's dust.
	var size float64
	for i, x := range c.items {
		if own := math.Abs(s.BudgetPrice * p.Weights[x.Item]); i == 0 || own < size {
			size = own
		}
	}
	rows := [][]string{
		{"budget", roundedSum(s.BudgetUsed, c.weightSize, answerDigits), budget, rounded(s.BudgetPrice, answerDigits)},
		{"count", rounded(c.count, answerDigits), describeCount(p.Count), roundedSum(s.CountPrice, 4*size, answerDigits)},
	}
	columns := []column{{title: "limit", left: true}, {title: "used"}, {title: "allowed", left: true}, {title: "price"}}
	o.table(columns, len(rows), func(i int) []string { return rows[i] })
}
