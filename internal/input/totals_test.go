package input_test

import (
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/input"
)

func TestTotalsRows(t *testing.T) {
	const header, items = "name,value,weight\n", "a,1,10\nb,2,30\nc,4,50\n"
	const doubt = -1
	for name, c := range map[string]struct {
		text          string
		items, atMost int // by default, and with TotalsKeep
	}{
		"label and sums":        {items + "Grand total:,7,90\n", 3, 4},
		"label and one sum":     {items + "합계,2.33,90\n", 3, 4},
		"rounded sums":          {"a,10.33,1.1\nb,20.33,2.2\nSum,30.67,3.3\n", 2, 3},
		"label and a gap":       {items + "TOTAL,,\n", 3, 3},
		"at the top":            {"Total,7,90\n" + items, 3, 4},
		"subtotals":             {items + "QB Total,7,90\nd,5,5\nRB Total,5,5\nTotal,12,95\n", 4, 7},
		"label alone":           {items + "Total,3,20\n", doubt, 4},
		"average":               {items + "Average,2.33,30\n", doubt, 4},
		"sums alone":            {items + "everything,7,90\n", doubt, 4},
		"sums alone at the top": {"everything,7,90\n" + items, doubt, 4},
		"no name and one sum":   {items + ",3,90\n", doubt, 4},
		"a title with the word": {items + "Total Recall,3,20\nSummer,1,1\n", 5, 5},
		"a chance sum of two":   {"a,1,1\nb,2,2\nc,3,3\n", 3, 3},
		"subtotals of years":    {items + "2023 Total,7,90\nd,5,5\n2024 Total,5,5\n", 4, 6},
		"subtotals in German":   {items + "A Ergebnis,7,90\nd,5,5\nZwischensumme,5,5\n", 4, 6},
		"a short average":       {items + "Avg,2.33,30\n", doubt, 4},
		"statistics":            {items + "Total,7,90\nMin,1,10\nMax,4,50\n", doubt, 6},
		"Max as a name":         {"Max,3,3\n" + items + "Max,4,50\n", 5, 5},
		"sums amid the items":   {items + "all,7,90\nAverage,2.33,30\n", doubt, 5},
		"sums of mixed signs":   {"a,1,1\nb,2,2\nc,3,3\nd,-4,-4\ne,2,2\nf,9,1\n", 6, 6},
	} {
		t.Run(name, func(t *testing.T) {
			count := func(sel input.Selection) int {
				got, err := read(header+c.text, sel)
				if err != nil {
					wantError(t, err, "may be a totals row", input.ChooseTotals)
					return doubt
				}
				if len(got.Values) < strings.Count(c.text, "\n") {
					wantNote(t, got, "left out")
				}
				return len(got.Values)
			}
			if got := count(input.Selection{}); got != c.items {
				t.Errorf("got %d items, want %d", got, c.items)
			}
			if got := count(input.Selection{Totals: input.TotalsKeep, SkipIncomplete: true}); got != c.atMost {
				t.Errorf("keeping totals, got %d items, want %d", got, c.atMost)
			}
			if got := count(input.Selection{Totals: input.TotalsSkip}); c.items == doubt && got != 3 {
				t.Errorf("skipping totals, got %d items, want 3", got)
			}
		})
	}
}

func TestTotalsWithNoLabelAreFoundAmongOtherRows(t *testing.T) {
	const header, items = "id,value,weight\n", "a,1,10\nb,2,30\nc,4,50\n"
	for text, row := range map[string]string{
		items + "all,7,90\nPrices are net\n": "row 5",
		",pts,kg\nall,7,90\n" + items:        "row 3",
		items + ",2.33,90\n":                 "row 5",
	} {
		_, err := read(header+text, input.Selection{SkipIncomplete: true})
		wantError(t, err, row+": this may be a totals row", input.ChooseTotals)
	}
}

func TestSubtotalsWithNoLabelDoNotBecomeItems(t *testing.T) {
	const text = "name,value,weight\na,1,2\nb,3,4\n,4,6\nc,5,5\nd,1,1\ne,2,2\nSouth,8,8\nf,9,1\n"
	_, err := read(text, input.Selection{})
	wantError(t, err, "row 4: this may be a totals row", input.ChooseTotals)
	got, err := read(text, input.Selection{Totals: input.TotalsSkip})
	if err != nil || strings.Join(got.Names, "") != "abcdef" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestPivotTableWithSubtotalsOnTopIsRefused(t *testing.T) {
	const text = "name,value,weight\nNorth,4,6\na,1,2\nb,3,4\nSouth,7,11\nc,2,6\nd,5,5\nGrand Total,11,17\n"
	for _, totals := range []input.Totals{input.TotalsRefuse, input.TotalsSkip} {
		if got, err := read(text, input.Selection{Totals: totals}); err == nil || !strings.Contains(err.Error(), "subtotals") {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
