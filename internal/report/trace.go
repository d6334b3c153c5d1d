package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/knapwalk/knapwalk/solver"
)

const (
	traceLabelWidth = 18 // longer names are cut
	traceListWidth  = 40 // a J that could be wider is shown by its size
	closingItems    = 12 // a larger choice is shown by its size
)

// basis follows a walk from its moves, in O(1) a pivot.
type basis struct {
	fullCount             int
	valueSize, weightSize float64 // Σ|q·x| and Σ|a·x|
	fractional            solver.ItemAmount
}

func (b *basis) advance(p solver.Problem, e solver.Pivot) {
	if e.Step == 0 {
		full, part := e.Full(), []solver.ItemAmount{e.Fractional}
		if e.Fractional.Item == solver.NoItem {
			part = nil
		}
		c := choiceOf(p, full, part)
		*b = basis{len(full), c.valueSize, c.weightSize, e.Fractional}
		return
	}
	if j := e.From.Item; j != solver.NoItem {
		before := b.fractional.Amount
		if j != b.fractional.Item {
			before = p.UpperBound(j)
			b.fullCount--
		}
		b.add(p, j, e.From.Amount-before)
	}
	if j := e.To.Item; j != solver.NoItem {
		if b.add(p, j, e.To.Amount); j == b.fractional.Item {
			b.add(p, j, -b.fractional.Amount)
		}
		if j != e.Fractional.Item {
			b.fullCount++
		}
	}
	b.fractional = e.Fractional
}

func (b *basis) add(p solver.Problem, item int, amount float64) {
	b.valueSize += math.Abs(p.Values[item]) * amount
	b.weightSize += math.Abs(p.Weights[item]) * amount
}

// traceTable prints the paper's table. It sizes its columns before the first row,
// so that it can stream.
type traceTable struct {
	out   printer
	p     solver.Problem
	toEnd bool

	columns []column
	basis   basis
	listed  bool  // J is narrow enough to list
	full    []int // J, if listed
}

func (t *traceTable) start(e solver.Pivot) {
	n := len(t.p.Values)
	labelWidth, leastBound := len(strconv.Itoa(n)), math.Inf(1)
	for j := range n {
		if len(t.p.Names) > 0 && labelWidth < traceLabelWidth {
			labelWidth = max(labelWidth, displayWidth(t.label(j)))
		}
		if u := t.p.UpperBound(j); u > 0 {
			leastBound = min(leastBound, u)
		}
	}
	mostFull := n
	if _, hi := t.p.Count.Bounds(); hi < leastBound*float64(n) {
		mostFull = int(hi / leastBound)
	}
	fullWidth := max(mostFull, 1) * (labelWidth + len(", "))
	if t.listed = fullWidth <= traceListWidth; t.listed {
		t.full = e.Full()
	} else {
		fullWidth = len(itemCount(mostFull))
	}
	t.columns = []column{
		{title: "step", width: len(strconv.Itoa(n))},
		{title: "move", left: true, width: 2*labelWidth + 3},
		{title: "θ", width: traceDigits + 2},
		{title: "T̄", width: traceDigits + 2},
		{title: "J", left: true, width: fullWidth},
		{title: "F", left: true, width: labelWidth + 2},
		{title: "z", width: traceDigits + 2},
	}
	t.out.titles(t.columns)
}

func (t *traceTable) Pivot(e solver.Pivot) error {
	var move, theta string
	if e.Step == 0 {
		t.start(e)
	} else {
		move, theta = t.label(e.From.Item)+" → "+t.label(e.To.Item), rounded(e.Theta, 6)
	}
	t.basis.advance(t.p, e)
	fractional := "{}"
	if e.Fractional.Item != solver.NoItem {
		fractional = "{" + t.label(e.Fractional.Item) + "}"
	}
	t.out.row(t.columns, strconv.Itoa(e.Step), move, theta, roundedSum(e.BudgetUsed, t.basis.weightSize, traceDigits),
		t.describeFull(e), fractional, roundedSum(e.Objective, t.basis.valueSize, traceDigits))
	return t.out.err
}

func (t *traceTable) describeFull(e solver.Pivot) string {
	if !t.listed {
		return itemCount(t.basis.fullCount)
	}
	t.full = slices.DeleteFunc(t.full, func(j int) bool { return j == e.From.Item })
	if j := e.To.Item; j != solver.NoItem && j != e.Fractional.Item {
		t.full = append(t.full, j)
		slices.Sort(t.full)
	}
	labels := make([]string, len(t.full))
	for i, j := range t.full {
		labels[i] = t.label(j)
	}
	return "{" + strings.Join(labels, ", ") + "}"
}

// label shows the slack of a count range as a dash.
func (t *traceTable) label(item int) string {
	if item == solver.NoItem {
		return "–"
	}
	return shorten(label(t.p, item), traceLabelWidth)
}

func (t *traceTable) Finish(s solver.Solution) error {
	if s.Status == solver.Infeasible {
		t.out.printf("%s", Verdict(t.p, s))
		return t.out.err
	}
	c := choiceOf(t.p, s.Full, s.Fractional)
	var terms []string
	shown := c.items
	if len(shown) > closingItems {
		terms, shown = append(terms, itemCount(len(s.Full))+" in full"), s.Fractional
	}
	for _, x := range shown {
		terms = append(terms, variable(t.p, x.Item)+" = "+rounded(x.Amount, answerDigits))
	}
	terms = append(terms, "z = "+roundedSum(s.Objective, c.valueSize, answerDigits))
	title, budget := "Optimal", "at most "+exact(t.p.Budget)
	if t.toEnd {
		title, budget = "End of the curve", "any"
	}
	t.out.printf("\n%s: %s", title, strings.Join(terms, ", "))
	t.out.limits(t.p, s, c, budget)
	return t.out.err
}

func itemCount(n int) string {
	if n == 1 {
		return "1 item"
	}
	return strconv.Itoa(n) + " items"
}
