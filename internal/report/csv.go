package report

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"

	"github.com/knapwalk/knapwalk/solver"
)

var (
	// notText matches what a spreadsheet would take for a formula, a number, a date or a time.
	notText = regexp.MustCompile(`^\s*([=+\-@＝＋－＠]|[\d.][\d.,/:%eE+\- ]*$)`)
	// plainInteger matches the numbers that it would show unchanged, such as IDs.
	plainInteger = regexp.MustCompile(`^(0|[1-9]\d{0,10})$`)
)

// cellText keeps text as text in a spreadsheet, with an apostrophe where it needs one.
func cellText(text string) string {
	if text = Printable(text); notText.MatchString(text) && !plainInteger.MatchString(text) {
		return "'" + text
	}
	return text
}

// itemCells returns an item's number from 1 and its name.
func itemCells(p solver.Problem, item int) (number, name string) {
	if item == solver.NoItem {
		return "", ""
	}
	if len(p.Names) > 0 {
		name = cellText(p.Names[item])
	}
	return strconv.Itoa(item + 1), name
}

// csvWriter passes on each record as it is written, and keeps the first error.
type csvWriter struct{ *csv.Writer }

func (w csvWriter) record(cells ...string) {
	if w.Write(cells) == nil {
		w.Flush()
	}
}

func solutionCSV(w io.Writer, p solver.Problem, s solver.Solution) error {
	out := csvWriter{csv.NewWriter(w)}
	if s.Explanation != nil {
		explanationCSV(out, p, s)
		return out.Error()
	}
	out.record(choiceTitles(p)...)
	for _, x := range choiceOf(p, s.Full, s.Fractional).items {
		out.record(choiceCells(p, x.Item, x.Amount)...)
	}
	return out.Error()
}

func choiceTitles(p solver.Problem) []string {
	titles := []string{"item", "name", "amount", "value", "weight"}
	if len(p.Groups) > 0 {
		return append(titles, "group")
	}
	return titles
}

func choiceCells(p solver.Problem, item int, amount float64) []string {
	number, name := itemCells(p, item)
	cells := []string{number, name, rounded(amount, csvDigits), exact(p.Values[item]), exact(p.Weights[item])}
	if len(p.Groups) > 0 {
		return append(cells, cellText(groupLabel(p, p.ItemGroups[item])))
	}
	return cells
}
