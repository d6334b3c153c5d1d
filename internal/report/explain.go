package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/knapwalk/knapwalk/solver"
)

// explained is a solution with its explanation, and how to write its numbers.
type explained struct {
	p        solver.Problem
	s        solver.Solution
	c        choice
	digits   int
	infinite func(v float64) string
}

func (e explained) number(v, size float64) string {
	if math.IsInf(v, 0) {
		return e.infinite(v)
	}
	return roundedSum(v, size, e.digits)
}

// itemCells returns an item's reduced cost and the ends of its range of values.
func (e explained) itemCells(j int) []string {
	size := math.Abs(e.s.BudgetPrice*e.p.Weights[j]) + math.Abs(e.s.CountPrice)
	values := e.s.Explanation.ValueRanges[j]
	return []string{e.number(e.s.Explanation.ReducedCosts[j], size), e.number(values.Min, size), e.number(values.Max, size)}
}

// rangeCells returns, for the budget and for the count, the ends of its range and the price on either side.
func (e explained) rangeCells() [2][]string {
	cells := func(r solver.PriceRange, size, priceSize float64) []string {
		return []string{e.number(r.Min, size), e.number(r.Max, size), e.number(r.LeftPrice, priceSize), e.number(r.RightPrice, priceSize)}
	}
	return [2][]string{
		cells(e.s.Explanation.Budget, e.c.weightSize, 0),
		cells(e.s.Explanation.Count, e.c.count, e.c.countPriceSize(e.s)),
	}
}

func (o *printer) explanation(p solver.Problem, s solver.Solution, c choice) {
	e := explained{p, s, c, answerDigits, func(v float64) string {
		if v < 0 {
			return "-∞"
		}
		return "∞"
	}}
	ranges := e.rangeCells()
	columns := []column{{title: "prices hold for", left: true}, {title: "from"}, {title: "to"}, {title: "left price"}, {title: "right price"}}
	o.table(columns, len(ranges), func(i int) []string {
		return append([]string{[...]string{"budget", "count"}[i]}, ranges[i]...)
	})

	amounts := s.Amounts(p)
	columns = []column{{title: "item", left: true}, {title: "amount"}, {title: "value"}, {title: "reduced cost"}, {title: "min value"}, {title: "max value"}}
	o.table(columns, len(amounts), func(j int) []string {
		return append([]string{label(p, j), rounded(amounts[j], answerDigits), exact(p.Values[j])}, e.itemCells(j)...)
	})
	o.ties(p, s, amounts)
}

// ties lists the tied items, and each other optimum by how it differs from amounts.
func (o *printer) ties(p solver.Problem, s solver.Solution, amounts []float64) {
	x := s.Explanation
	if x.Unique {
		o.printf("\nThe optimum is unique.")
		return
	}
	const mostListed = 50 // JSON and CSV have them all
	var tied []string
	for _, j := range x.Tied[:min(len(x.Tied), mostListed)] {
		tied = append(tied, label(p, j))
	}
	if len(x.Tied) > mostListed {
		tied = append(tied, fmt.Sprintf("and %d more", len(x.Tied)-mostListed))
	}
	o.printf("\nThe optimum is not unique. Tied items: %s.", strings.Join(tied, ", "))
	for i, other := range x.Alternatives {
		var changes []string
		for j, amount := range other.Amounts(p) {
			if amount != amounts[j] {
				changes = append(changes, fmt.Sprintf("%s = %s", variable(p, j), rounded(amount, answerDigits)))
			}
		}
		o.printf("Alternative %d differs in %s.", i+1, strings.Join(changes, ", "))
	}
	if x.MoreAlternatives {
		o.printf("There are more alternatives.")
	}
}

// explanationCSV has a row for every item. To keep it one table, the ranges of
// budget and count repeat in each row.
func explanationCSV(out csvWriter, p solver.Problem, s solver.Solution) {
	x := s.Explanation
	// A spreadsheet has no infinity, and takes -Inf for a formula.
	e := explained{p, s, choiceOf(p, s.Full, s.Fractional), csvDigits, func(float64) string { return "" }}
	titles := append(choiceTitles(p), "reduced_cost", "min_value", "max_value", "tied",
		"budget_min", "budget_max", "budget_left_price", "budget_right_price",
		"count_min", "count_max", "count_left_price", "count_right_price")
	others := make([][]float64, len(x.Alternatives))
	for i, other := range x.Alternatives {
		titles, others[i] = append(titles, "alternative_"+strconv.Itoa(i+1)), other.Amounts(p)
	}
	out.record(titles...)
	ranges := e.rangeCells()
	for j, amount := range s.Amounts(p) {
		_, tied := slices.BinarySearch(x.Tied, j)
		cells := slices.Concat(choiceCells(p, j, amount), e.itemCells(j), []string{strconv.FormatBool(tied)}, ranges[0], ranges[1])
		for _, other := range others {
			cells = append(cells, rounded(other[j], csvDigits))
		}
		out.record(cells...)
	}
}
