package input_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/input"
)

// rawWorkbook has the columns name, value and weight, and below them rows of
// cells in XML. Style 1 has the given format, which is a code or a built-in number.
func rawWorkbook(t testing.TB, settings, format string, rows ...string) string {
	t.Helper()
	styles := fmt.Sprintf(`<styleSheet><cellXfs><xf/><xf numFmtId="%s"/></cellXfs></styleSheet>`, format)
	if strings.Trim(format, "0123456789") != "" {
		styles = fmt.Sprintf(`<styleSheet><numFmts><numFmt numFmtId="164" formatCode='%s'/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`, format)
	}
	rows = append([]string{textCell("name") + textCell("value") + textCell("weight")}, rows...)
	return repack(t, makeWorkbook(t, nil, worksheet{"A", [][]any{{"shared"}}}), func(name, content string) (string, string) {
		switch name {
		case "xl/worksheets/sheet1.xml":
			content = "<worksheet><sheetData><row>" + strings.Join(rows, "</row><row>") + "</row></sheetData></worksheet>"
		case "xl/styles.xml":
			content = styles
		case "xl/workbook.xml":
			content = strings.Replace(content, "</workbook>", settings+"</workbook>", 1)
		}
		return name, content
	})
}

func textCell(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

const (
	one, two     = "<c><v>1</v></c>", "<c><v>2</v></c>"
	uncalculated = `<calcPr fullCalcOnLoad="1"/>`
)

func TestFormulasWithoutResults(t *testing.T) {
	formula := func(result string) string { return "<c><f>B2*2</f>" + result + "</c>" }
	item, zero := textCell("a")+two, formula("<v>0</v>")
	for name, c := range map[string]struct {
		settings      string
		rows          []string
		weights       []float64
		note, refusal string
	}{
		"none saved":            {rows: []string{item + one, item + formula("")}, refusal: `row 3, column "weight": the cell is a formula without a result`},
		"a whole row":           {rows: []string{item + one, strings.Repeat(formula("<v></v>"), 3)}, refusal: "formula without a result"},
		"all saved as 0":        {settings: uncalculated, rows: []string{item + one, item + zero}, refusal: "formulas are without results"},
		"some saved as 0":       {settings: uncalculated, rows: []string{item + formula("<v>4</v>"), item + zero}, weights: []float64{4, 0}, note: "is 0 in 1 formula row (row 3)"},
		"calculated as 0":       {rows: []string{item + formula("<v>4</v>"), item + zero}, weights: []float64{4, 0}},
		"all calculated as 0":   {rows: []string{item + zero, item + zero}, weights: []float64{0, 0}, note: "is 0 in 2 formula rows"},
		"calculated as empty":   {rows: []string{item + one, strings.Repeat(`<c t="str"><f>""</f><v></v></c>`, 3)}, weights: []float64{1}},
		"in another column":     {rows: []string{item + one + formula(""), "<c/><c/><c/>" + formula("")}, weights: []float64{1}},
		"in a name":             {rows: []string{formula("") + two + one}, weights: []float64{1}, note: "1 unnamed row"},
		"summing the above":     {rows: []string{item + one, "<c/><c><f>SUM(B2:B2)</f></c><c><f>SUM(C2:C2)</f></c>"}, weights: []float64{1}, note: "1 totals row"},
		"summing one column":    {settings: uncalculated, rows: []string{item + one, textCell("Spent") + "<c/><c><f>SUBTOTAL(9,$C$2:$C$2)</f><v>0</v></c>"}, weights: []float64{1}, note: "1 totals row"},
		"summing its own row":   {rows: []string{item + one, item + "<c><f>SUM(D3:F3)</f></c>"}, refusal: "formula without a result"},
		"summing another sheet": {rows: []string{item + one, item + "<c><f>SUM(Parts!C1:C2)</f></c>"}, refusal: "formula without a result"},
		"in a totals row":       {settings: uncalculated, rows: []string{item + one, textCell("Total") + zero + formula("")}, weights: []float64{1}, note: "1 totals row"},
	} {
		t.Run(name, func(t *testing.T) {
			book := rawWorkbook(t, c.settings, "0", c.rows...)
			for _, skip := range []bool{false, true} {
				got, err := read(book, input.Selection{SkipIncomplete: skip})
				switch {
				case c.refusal != "":
					wantError(t, err, c.refusal, input.NoRemedy)
				case err != nil || !slices.Equal(got.Weights, c.weights):
					t.Errorf("got %+v, %v", got, err)
				default:
					wantNote(t, got, c.note)
				}
			}
		})
	}
}

func TestIncompleteRowNeedsNoResults(t *testing.T) {
	book := rawWorkbook(t, uncalculated, "0", textCell("a")+two+one, textCell("Budget left")+"<c/><c><f>100-C2</f></c>")
	if got := mustRead(t, book, input.Selection{SkipIncomplete: true}); !slices.Equal(got.Names, []string{"a"}) {
		t.Errorf("got %+v", got)
	}
}

func TestFormatsTellDatesFromNumbers(t *testing.T) {
	const styled = `<c s="1"><v>46143.5</v></c>`
	for want, formats := range map[string][]string{
		"2026-05-01 12:00:00": {"14", "22", "31", "yyyy-mm-dd", "[$-409]mmmm", `d\ mmm h:mm AM/PM;@`},
		"1107444:00:00":       {"20", "46", "[h]:mm", "mm:ss.00", "h:mm AM/PM", "[mm]"},
		"46143.5":             {"0", "10", "49", "General", "Standard", `0.0 "days"`, `#,##0\ \h`, "[Red]0.00E+00", "0 m", `General" days"`, `[$DKK] #`},
	} {
		for _, format := range formats {
			if got := mustRead(t, rawWorkbook(t, "", format, styled+one+two), input.Selection{Group: "name"}); got.Names[0] != want || got.Groups[0] != want {
				t.Errorf("format %s shows %q, want %q", format, got.Names[0], want)
			}
		}
	}
}

func TestDatesAndTruthAreNoNumbers(t *testing.T) {
	for _, c := range []struct {
		settings, cell, want string
		remedy               input.Remedy
	}{
		{cell: `<c s="1"><v>46143</v></c>`, want: `"2026-05-01" is a date`},
		{cell: `<c s="1"><v>59</v></c>`, want: `"1900-02-28" is a date`},
		{cell: `<c s="1"><v>44681</v></c>`, settings: `<workbookPr date1904="1"/>`, want: `"2026-05-01" is a date`},
		{cell: `<c t="d"><v>2026-05-01T00:00:00Z</v></c>`, want: `"2026-05-01" is a date`},
		{cell: `<c t="b"><v>1</v></c>`, want: `"TRUE" is not a number`, remedy: input.SkipIncomplete},
		{cell: `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`, want: `"#DIV/0!" is not a number`, remedy: input.SkipIncomplete},
	} {
		_, err := read(rawWorkbook(t, c.settings, "14", textCell("a")+one+two, textCell("b")+c.cell+two), input.Selection{})
		wantError(t, err, `row 3, column "value": `+c.want, c.remedy)
	}
}

func TestTimesCountInDays(t *testing.T) {
	got := mustRead(t, rawWorkbook(t, "", "46", textCell("a")+one+`<c s="1"><v>1.0625</v></c>`, textCell("b")+two+`<c t="d"><v>06:00:00</v></c>`), input.Selection{})
	if wantNote(t, got, `count in days: "25:30:00" in row 2 was read as 1.0625`); !slices.Equal(got.Weights, []float64{1.0625, 0.25}) {
		t.Errorf("got %+v", got)
	}
}

func TestRichTextIsJoinedWithoutPhoneticGuides(t *testing.T) {
	name := "<c t=\"inlineStr\"><is>\n <r><rPr><b/></rPr><t>東京</t></r>\n <r><t> </t></r><r><t>a_x0026_b</t></r><rPh><t>トウ</t></rPh></is></c>"
	if got := mustRead(t, rawWorkbook(t, "", "0", name+one+two), input.Selection{}); got.Names[0] != "東京 a&b" {
		t.Errorf("got %q", got.Names)
	}
}
