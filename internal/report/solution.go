package report

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// choice is the chosen items in order, with the sums that tables show.
type choice struct {
	items                 []solver.ItemAmount
	count                 float64
	groupCounts           []float64
	valueSize, weightSize float64 // Σ|q·x| and Σ|a·x|
	leastWeight           float64 // min |a|
}

func choiceOf(p solver.Problem, full []int, fractional []solver.ItemAmount) choice {
	c := choice{items: slices.Grow(slices.Clone(fractional), len(full)), groupCounts: make([]float64, len(p.Groups))}
	for _, j := range full {
		c.items = append(c.items, solver.ItemAmount{Item: j, Amount: p.UpperBound(j)})
	}
	slices.SortFunc(c.items, func(a, b solver.ItemAmount) int { return cmp.Compare(a.Item, b.Item) })
	for i, x := range c.items {
		if c.count += x.Amount; len(p.Groups) > 0 {
			c.groupCounts[p.ItemGroups[x.Item]] += x.Amount
		}
		if a := math.Abs(p.Weights[x.Item]); i == 0 || a < c.leastWeight {
			c.leastWeight = a
		}
		c.valueSize += math.Abs(p.Values[x.Item]) * x.Amount
		c.weightSize += math.Abs(p.Weights[x.Item]) * x.Amount
	}
	return c
}

// countPriceSize is for roundedSum. A count price is q − λ·a for some item, so it
// has at least the dust of the lightest.
func (c choice) countPriceSize(s solver.Solution) float64 {
	return 4 * math.Abs(s.BudgetPrice) * c.leastWeight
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
	if s.Explanation != nil {
		out.explanation(p, s, c)
	}
	return out.err
}

func (o *printer) items(p solver.Problem, c choice) {
	if len(c.items) == 0 {
		o.printf("\nNo item is chosen.")
		return
	}
	columns := append(itemColumns(p), column{title: "amount"}, column{title: "value"}, column{title: "weight"})
	o.table(columns, len(c.items), func(i int) []string {
		j := c.items[i].Item
		return append(itemLabels(p, j), rounded(c.items[i].Amount, answerDigits), exact(p.Values[j]), exact(p.Weights[j]))
	})
}

func itemColumns(p solver.Problem) []column {
	if len(p.Groups) == 0 {
		return []column{{title: "item", left: true}}
	}
	return []column{{title: "item", left: true}, {title: "group", left: true}}
}

func itemLabels(p solver.Problem, item int) []string {
	if len(p.Groups) == 0 {
		return []string{label(p, item)}
	}
	return []string{label(p, item), groupLabel(p, p.ItemGroups[item])}
}

// limits prints each constraint with what is used of it and, in the LP, its price.
func (o *printer) limits(p solver.Problem, s solver.Solution, c choice, budget string) {
	countPrice := func(price float64) string { return roundedSum(price, c.countPriceSize(s), answerDigits) }
	rows := [][]string{
		{"budget", roundedSum(s.BudgetUsed, c.weightSize, answerDigits), budget, rounded(s.BudgetPrice, answerDigits)},
		{"count", rounded(c.count, answerDigits), describeCount(p.Count), countPrice(s.CountPrice)},
	}
	for g, group := range p.Groups {
		row := []string{"group " + groupLabel(p, g), rounded(c.groupCounts[g], answerDigits), describeCount(group.Count), ""}
		if !p.WholeItems {
			row[3] = countPrice(s.GroupPrices[g])
		}
		rows = append(rows, row)
	}
	columns := []column{{title: "limit", left: true}, {title: "used"}, {title: "allowed", left: true}, {title: "price"}}
	if p.WholeItems {
		columns = columns[:3]
	}
	o.table(columns, len(rows), func(i int) []string { return rows[i][:len(columns)] })
}
