package input_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"

	"github.com/knapwalk/knapwalk/internal/input"
)

func TestFormsOfOneTable(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	byNumber := input.Selection{Name: "1", Value: "2", Weight: "3"}
	_, body, _ := strings.Cut(clean, "\n")
	for name, c := range map[string]struct {
		text, note string
		sel        input.Selection
	}{
		"clean":                 {text: clean},
		"semicolons":            {text: swap(",", ";")},
		"tabs":                  {text: swap(",", "\t")},
		"sep line":              {text: "sep=|\n" + swap(",", "|")},
		"CRLF":                  {text: swap("\n", "\r\n")},
		"CR":                    {text: swap("\n", "\r")},
		"no last line end":      {text: strings.TrimSpace(clean)},
		"DOS end mark":          {text: clean + "\x1a"},
		"code fence":            {text: "```csv\n" + clean + "```\n"},
		"UTF-8 mark":            {text: "\ufeff" + clean},
		"UTF-16LE":              {text: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t"))},
		"UTF-16BE":              {text: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean)},
		"UTF-16 without a mark": {text: encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean)},
		"Windows-1252":          {text: encode(charmap.Windows1252, clean), note: "read as Windows-1252"},
		"stray byte":            {text: "Größe\n" + swap("é", "\xe9"), note: "some bytes"},
		"split accents":         {text: swap("é", "e\u0301")},
		"titles":                {text: "Stock, as of today\nvalue,high\nRows,3,Columns,3\n\n" + clean},
		"later column":          {text: "A,B,,Fill in on the left\n,,," + swap("\n", "\n1,2,,")},
		"empty rows":            {text: swap("\n", "\n\n,,\n  \n")},
		"header case and space": {text: " NAME ,Value\u00a0, weight \n" + body},
		"spaces and quotes":     {text: swap(",", ` , `, "Café table", ` "Café table"`)},
		"all quoted":            {text: strings.TrimSuffix(`"`+swap(",", `","`, "\n", "\"\n\""), `"`)},
		"trailing separators":   {text: "name,value,weight\n" + strings.ReplaceAll(body, "\n", ",\n")},
		"US money":              {text: swap("1200", `"$1,200"`, "15300", `"$15,300"`, "800", "$800", "-3.25", "(3.25)", "1450", `"1,450.00"`)},
		"German":                {text: swap(",", ";", ".", ",", "1450", "1.450", "15300", "15.300,00 €", "1200", "1.200,00 €")},
		"German between commas": {text: swap("12.5", `"12,5"`, "-3.25", `"-3,25"`, "1200", "1.200", "15300", "15.300"), note: "decimal comma"},
		"French":                {text: swap(",", ";", ".", ",", "15300", "15\u202f300", "-", "−")},
		"totals":                {text: clean + "Total,1459.25,17300\n", note: "left out 1 totals row (row 5)"},
		"other headers": {
			text: "Item name,Avg_Points,2024\n" + body,
			sel:  input.Selection{Name: "item_name", Value: "avg points", Weight: "2024"},
		},
		"by number":             {text: "Stock\n" + clean, sel: byNumber, note: "row 2 was taken as the header"},
		"no header":             {text: body, sel: byNumber, note: "start at row 1"},
		"no header, but title":  {text: "Stock\n\n" + body, sel: byNumber, note: "start at row 3"},
		"no header, semicolons": {text: strings.NewReplacer(",", ";", ".", ",").Replace(body), sel: byNumber, note: "start at row 1"},
		"incomplete rows": {
			text: swap("Rug", "Vase,,3\nBowl,n/a,4\nRug") + "Source: the shop\n",
			sel:  input.Selection{SkipIncomplete: true}, note: "left out 3 incomplete rows (rows 4, 5, 7)",
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := read(c.text, c.sel)
			if err != nil {
				t.Fatal(err)
			}
			wantCleanItems(t, got)
			wantNote(t, got, c.note)
		})
	}
}

func TestRefusals(t *testing.T) {
	const header = "name,value,weight\n"
	for _, c := range []struct {
		text, want string
		remedy     input.Remedy
		sel        input.Selection
	}{
		{text: " \n", want: "the file is empty"},
		{text: header, want: "no items"},
		{text: "just some words\n", want: "found no table"},
		{text: "<!DOCTYPE html><html>", want: "HTML"},
		{text: "\xd0\xcf\x11\xe0\xa1\xb1", want: ".xls"},
		{text: "\x7fELF\x02\x01\x01", want: "binary"},
		{text: "\x28\xb5\x2f\xfd", want: "Zstandard"},
		{text: header + "a,1,2\n\nb,,2\n", want: `row 4, column "value": the cell is empty`, remedy: input.SkipIncomplete},
		{text: header + "\"a\r\nb\",1,2\r\nc,1,x\x1b[2J\r\n", want: `row 4, column "weight": "x\x1b[2J" is not`},
		{text: header + "a,1\nb,1,2\n", want: `row 2, column "weight": the cell is empty`, remedy: input.SkipIncomplete},
		{text: header + ",pts,kg\na,1,2\n", want: "a row of units", remedy: input.SkipIncomplete},
		{text: header + "a,,2\n", sel: input.Selection{SkipIncomplete: true}, want: "no items, only 1 incomplete row"},
		{text: header + "a,1e101,2\n", want: "beyond the limit"},
		{text: header + "a,1e999,2\n", want: "beyond the limit"},
		{text: header + "a,1,-2\n", sel: input.Selection{Upper: "weight"}, want: "negative"},
		{text: header + "a,1,200,5\nb,1,2\n", want: "row 2: 4 cells in a table of 3 columns"},
		{text: "value,weight,note\n1,2,\n1,200,5,\n", want: "row 3: 4 cells"},
		{text: header + "\"a,1,2\nb,3,4\n", want: "row 2: a cell opens a quote"},
		{text: header + "\"a,1,2\n\"b\",3,4\n", want: "row 2: a cell opens a quote"},
		{text: header + "x,5,6\n\",1,2\n\",3,4\n", want: "row 3: a cell opens a quote"},
		{text: "\"Title\n" + clean, want: "row 1: a cell opens a quote"},
		{text: header + strings.Repeat(",", 20000), want: "more than 16384 columns"},
		{text: "value,weight,value\n1,2,3\n", want: "columns 1 and 3 are both", remedy: input.ChooseColumn},
		{text: "1,2\n3,4\n", want: "go by number, from 1 to 2", remedy: input.ChooseColumn},
		{text: "n/a,n/a\n1,2\n,4\n", sel: input.Selection{Value: "1", Weight: "2"}, want: "row 3, column 1", remedy: input.SkipIncomplete},
		{text: "1,2\nx,x\n3,4\n5,6\n", sel: input.Selection{Value: "1", Weight: "2"}, want: "row 2, column 1", remedy: input.SkipIncomplete},
		{text: clean, sel: input.Selection{Name: "label"}, want: `no column "label"`, remedy: input.ChooseColumn},
		{text: clean, sel: input.Selection{Sheet: "x"}, want: "has no sheet"},
		{
			text: "Report\nName;Salary;Points\na;1,5;2,5\n", sel: input.Selection{Value: "Points", Weight: "Salry"}, remedy: input.ChooseColumn,
			want: `no column "Salry" (did you mean "Salary"?); the columns are "Name", "Salary", "Points"`,
		},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := read(c.text, c.sel)
			wantError(t, err, c.want, c.remedy)
		})
	}
}

func TestQuotesInNames(t *testing.T) {
	got, err := read("name,value,weight\n12\" pipe,1,1\n\"Big\" crate,1,1\n\"a \"\"b\"\", c\",1,1\n\"two\r\nlines\",1,1\n", input.Selection{})
	if want := []string{`12" pipe`, `"Big" crate`, `a "b", c`, "two\nlines"}; err != nil || !slices.Equal(got.Names, want) {
		t.Errorf("got %+v, %v, want names %q", got, err, want)
	}
}

func TestGroupsAndUpperBounds(t *testing.T) {
	got, err := read("value,weight,stock,kind\n1,2,3,Café\n4,5,0,Wood\n7,9,2, Cafe\u0301 \n2,1,1,wood\n", input.Selection{Upper: "stock", Group: "kind"})
	want := &input.Table{
		Values: []float64{1, 4, 7, 2}, Weights: []float64{2, 5, 9, 1}, UpperBounds: []float64{3, 0, 2, 1},
		Groups: []string{"Café", "Wood", "wood"}, ItemGroups: []int{0, 1, 0, 2},
		Notes: []string{`"Wood" and "wood" look alike but are separate groups`},
	}
	if err != nil || !reflect.DeepEqual(contents(got), contents(want)) {
		t.Errorf("got %+v, %v, want %+v", got, err, want)
	}
}

func TestNamedEncoding(t *testing.T) {
	data := []byte(encode(korean.EUCKR, "이름,가치,무게\n배낭,1,2\n"))
	options, sel := roomy, input.Selection{Name: "이름", Value: "가치", Weight: "무게"}
	_, err := readWith(t.Context(), data, options, sel)
	wantError(t, err, "no column", input.ChooseColumn)
	options.Encoding = "CP949"
	if got, err := readWith(t.Context(), data, options, sel); err != nil || got.Names[0] != "배낭" || got.Notes != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	options.Encoding = "klingon"
	_, err = readWith(t.Context(), data, options, sel)
	wantError(t, err, "not a known text encoding", input.ChooseEncoding)
}

func TestSheetsDescribeColumns(t *testing.T) {
	f, err := input.Open(t.Context(), []byte("Prices, net\n\n;Item;Cost;Cost;7\n;Lamp;1,5;2,5;n/a\n;Rug;3;4;5\n"), roomy)
	if err != nil {
		t.Fatal(err)
	}
	sheets, err := f.Sheets(t.Context())
	if err != nil || len(sheets) != 1 {
		t.Fatalf("got %+v, %v", sheets, err)
	}
	var got [][4]any
	for _, c := range sheets[0].Columns {
		got = append(got, [4]any{c.Header, c.Ref(), c.Numeric, c.Sample})
	}
	want := [][4]any{{"Item", "Item", false, "Lamp"}, {"Cost", "3", true, "1,5"}, {"Cost", "4", true, "2,5"}, {"7", "5", true, "n/a"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLongReadReportsProgressAndStops(t *testing.T) {
	data := []byte("value,weight\n" + strings.Repeat("1,2\n", 50_000))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last float64
	options := input.Options{MaxBytes: int64(len(data)), Progress: func(fraction float64) {
		if last = fraction; fraction > 0.5 {
			cancel()
		}
	}}
	if _, err := readWith(ctx, data, options, input.Selection{}); !errors.Is(err, context.Canceled) || last > 0.7 {
		t.Errorf("stopped at %v with %v", last, err)
	}
	options.MaxBytes--
	_, err := input.Open(t.Context(), data, options)
	wantError(t, err, "larger than the limit", input.RaiseLimit)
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
