package input_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/input"
)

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

func TestTrailingZerosBesideIntegersMayBeThousands(t *testing.T) {
	for _, separator := range []string{"\t", ","} {
		text := strings.ReplaceAll("value|weight\n12|1.200\n13|950\n", "|", separator)
		_, err := read(text, input.Selection{})
		wantError(t, err, "no other cell tells which", input.ChooseDecimal)
		if got, err := read(text, input.Selection{Decimal: input.DecimalComma}); err != nil || got.Weights[0] != 1200 {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	for _, text := range []string{"value,weight\n12,1.200\n13,950.000\n", "value,weight\n12,1.205\n13,950\n"} {
		if got, err := read(text, input.Selection{}); err != nil || got.Weights[0] > 2 {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}

func TestShortRowGetsANoteIfANumberMayHaveSlipped(t *testing.T) {
	for text, noted := range map[string]bool{
		"name,value,weight,stock\na,1,2,30\nb,4,50\nc,7,3,10\n":   true,
		"name,value,weight,remark\na,1,2,fine\nb,4,50\nc,7,3,x\n": false,
	} {
		got, err := read(text, input.Selection{})
		if err != nil || !slices.Equal(got.Weights, []float64{2, 50, 3}) || strings.Contains(strings.Join(got.Notes, ""), "short row") != noted {
			t.Errorf("got %+v, %v", got, err)
		}
	}
}
