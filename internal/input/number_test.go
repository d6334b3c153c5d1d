package input_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/knapwalk/knapwalk/internal/input"
)

// readColumn reads cells as the values of a table whose weights show no decimal mark.
func readColumn(separator string, decimal input.Decimal, cells ...string) (*input.Table, error) {
	rowEnd := `"` + separator + "1\n"
	text := "value" + separator + "weight\n" + `"` + strings.Join(cells, rowEnd+`"`) + rowEnd
	return read(text, input.Selection{Decimal: decimal})
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]float64{
		"+7": 7, "007": 7, ".5": 0.5, "5.": 5, ",5": 0.5, "-$.50": -0.5, "1E3": 1000, "1,5e-3": 0.0015, "5e-324": 5e-324,
		"0.125": 0.125, "0,125": 0.125, "1234,567": 1234.567, "1,234,567": 1234567, "1.234.567": 1234567, "12,34,567": 1234567,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,567": 1234.567, "1’234.50": 1234.5, "1\u00a0234": 1234,
		"$1,234": 1234, "$-3": -3, "($1,200.50)": -1200.5, "$ (3)": -3, "3-": -3, "−3": -3, "１２．５": 12.5,
		"12,50 €": 12.5, "R$ 3,50": 3.5, "CHF 12": 12, "12 kr.": 12, "Rs.500": 500, "5,000원": 5000, "12.5%": 0.125,
	} {
		if got, err := readColumn(";", input.DecimalAuto, cell); err != nil || got.Values[0] != want {
			t.Errorf("%q gave %+v, %v, want %v", cell, got, err, want)
		}
	}
	for _, cell := range []string{
		"NaN", "Inf", "0x10", "1_000", "-", "$", "1e", "--1", "(1", "-(1)", "1-2", "1 2", "1,23,4", "1.2.3", "1,234.5,6", "1,234 567",
		"12k", "12 kg", "$5€", "2²", "2024-01-02", "01.02.2024", "12:30", "1/2", "<5", "%5", "all 5",
	} {
		_, err := readColumn(";", input.DecimalAuto, cell)
		wantError(t, err, fmt.Sprintf("%q is not a number", cell), input.NoRemedy)
	}
}

func TestDecimalMarkOfAColumn(t *testing.T) {
	for _, c := range []struct {
		separator string
		decimal   input.Decimal
		cells     []string
		want      []float64
		refusal   string
		remedy    input.Remedy
	}{
		{separator: ";", cells: []string{"1,234", "5", "2,5"}, want: []float64{1.234, 5, 2.5}},
		{separator: ";", cells: []string{"1,234", "-1.234", "2.5"}, want: []float64{1234, -1.234, 2.5}},
		{separator: ";", cells: []string{"2,5", "-1.234"}, want: []float64{2.5, -1234}},
		{separator: ",", cells: []string{"1.234"}, want: []float64{1.234}},
		{separator: "\t", cells: []string{"1.234"}, want: []float64{1.234}},
		{separator: ";", decimal: input.DecimalComma, cells: []string{"1.234", "1,234"}, want: []float64{1234, 1.234}},
		{separator: ";", decimal: input.DecimalPoint, cells: []string{"1.234", "1,234"}, want: []float64{1.234, 1234}},
		{separator: ";", cells: []string{"5", "1.234"}, refusal: `row 3, column "value": "1.234" is 1.234 with a decimal point and 1234 with`, remedy: input.ChooseDecimal},
		{separator: ",", cells: []string{"1,234"}, refusal: "no other cell tells", remedy: input.ChooseDecimal},
		{separator: ",", cells: []string{"€1.200"}, refusal: "no other cell tells", remedy: input.ChooseDecimal},
		{separator: ";", cells: []string{"1.5", "2,5"}, refusal: `"2,5" needs a decimal comma, but "1.5" in row 2 needs a decimal point`},
		{separator: ";", cells: []string{"$1", "2", "€3"}, refusal: "is in €, but row 2 is in $"},
		{separator: ";", decimal: input.DecimalPoint, cells: []string{"2,5"}, refusal: "not a number with a decimal point", remedy: input.NoRemedy},
	} {
		got, err := readColumn(c.separator, c.decimal, c.cells...)
		if c.refusal != "" {
			wantError(t, err, c.refusal, c.remedy)
		} else if err != nil || !slices.Equal(got.Values, c.want) {
			t.Errorf("%q gave %+v, %v, want %v", c.cells, got, err, c.want)
		}
	}
}

func TestColumnsKeepTheirOwnMarks(t *testing.T) {
	got, err := read("value;weight\n1,5;2.5\n1.000;1.000\n", input.Selection{})
	if err != nil || !slices.Equal(got.Values, []float64{1.5, 1000}) || !slices.Equal(got.Weights, []float64{2.5, 1}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestPlainNumbersMatchParseFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cells := make([]string, 20_000)
	for i := range cells {
		cells[i] = fmt.Sprintf("%.*f", random.IntN(18), random.NormFloat64()*math.Pow10(random.IntN(18)-3))
	}
	got, err := readColumn(",", input.DecimalAuto, cells...)
	if err != nil {
		t.Fatal(err)
	}
	for i, cell := range cells {
		if want, err := strconv.ParseFloat(cell, 64); err != nil || got.Values[i] != want {
			t.Fatalf("%s gave %v", cell, got.Values[i])
		}
	}
}

// Numbers as x/text prints them for a locale read back as they were, or are
// refused as ambiguous. They are never misread.
func TestLocalesRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	const rounds = 2000
	for range rounds {
		locale := []string{"en", "de", "fr", "de-CH", "en-IN", "pt-BR", "sv"}[random.IntN(7)]
		printer, places := message.NewPrinter(language.MustParse(locale)), random.IntN(5)
		var cells []string
		var want []float64
		for range 1 + random.IntN(4) {
			v := float64(random.IntN(2_000_000_000)-1e9) / float64(int(1)<<random.IntN(30))
			cells = append(cells, printer.Sprintf("%.*f", places, v))
			if _, err := fmt.Sscan(fmt.Sprintf("%.*f", places, v), &v); err != nil {
				t.Fatal(err)
			}
			want = append(want, v)
		}
		got, err := readColumn(";", input.DecimalAuto, cells...)
		if err != nil {
			wantError(t, err, "no other cell tells", input.ChooseDecimal)
			refused++
		} else if !slices.Equal(got.Values, want) {
			t.Fatalf("%s: %s gave %v", locale, strings.Join(cells, " | "), got.Values)
		}
	}
	if refused > rounds/10 {
		t.Errorf("%d of %d columns were refused", refused, rounds)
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
