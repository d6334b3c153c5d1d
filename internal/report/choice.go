package report

import (
	"cmp"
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

func chosen(p solver.Problem, full []int, fractional []solver.ItemAmount) []solver.ItemAmount {
	items := make([]solver.ItemAmount, 0, len(full)+len(fractional))
	for _, j := range full {
		items = append(items, solver.ItemAmount{Item: j, Amount: p.UpperBound(j)})
	}
	items = append(items, fractional...)
	slices.SortFunc(items, func(a, b solver.ItemAmount) int { return cmp.Compare(a.Item, b.Item) })
	return items
}

func choiceOf(p solver.Problem, full []int, fractional []solver.ItemAmount) choice {
	c := choice{items: chosen(p, full, fractional), groupCounts: make([]float64, len(p.Groups))}
	for i, x := range c.items {
		if c.count += x.Amount; len(p.Groups) > 0 {
			c.groupCounts[p.ItemGroups[x.Item]] += x.Amount
		}
		c.valueSize += math.Abs(p.Values[x.Item]) * x.Amount
		if len(p.Weights) == 0 {
			continue
		}
		a := math.Abs(p.Weights[x.Item])
		if c.weightSize += a * x.Amount; i == 0 || a < c.leastWeight {
			c.leastWeight = a
		}
	}
	return c
}

// countPriceSize is for roundedSum. A count price is q − λ·a for some item, so it
// has at least the dust of the lightest.
func (c choice) countPriceSize(s solver.Solution) float64 {
	return 4 * math.Abs(s.BudgetPrice) * c.leastWeight
}

func (c choice) objective(s solver.Solution) string {
	return roundedSum(s.Objective, c.valueSize, answerDigits)
}
