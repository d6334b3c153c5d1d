package input_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/knapwalk/knapwalk/internal/input"
)

type worksheet struct {
	name string
	rows [][]any
}

var cleanRows = [][]any{
	{"Stock"}, {}, {nil, "Name", "Value", "Weight"},
	{nil, "Lamp", 12.5, 1200}, {nil, "Café table", -3.25, 15300}, {}, {nil, "Rug", 1450, "800"},
}

func makeWorkbook(t testing.TB, adjust func(*excelize.File) error, sheets ...worksheet) string {
	t.Helper()
	f := excelize.NewFile()
	defer f.Close()
	errs := []error{f.SetSheetName("Sheet1", sheets[0].name)}
	for _, sheet := range sheets {
		_, err := f.NewSheet(sheet.name)
		errs = append(errs, err)
		for i, row := range sheet.rows {
			cell, err := excelize.CoordinatesToCellName(1, i+1)
			errs = append(errs, err, f.SetSheetRow(sheet.name, cell, &row))
		}
	}
	if adjust != nil {
		errs = append(errs, adjust(f))
	}
	data, err := f.WriteToBuffer()
	if err := errors.Join(append(errs, err)...); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

// repack passes each part of a workbook through edit.
func repack(t testing.TB, book string, edit func(name, content string) (string, string)) string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	var packed bytes.Buffer
	out := zip.NewWriter(&packed)
	for _, part := range archive.File {
		r, err := part.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, readErr := io.ReadAll(r)
		name, edited := edit(part.Name, string(content))
		w, err := out.Create(name)
		if err == nil {
			_, err = io.WriteString(w, edited)
		}
		if err := errors.Join(readErr, err); err != nil {
			t.Fatal(err)
		}
	}
	if err := out.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestWorkbookFindsTheSheet(t *testing.T) {
	book := makeWorkbook(t, func(f *excelize.File) error {
		// A format that hides the decimals must not lose them.
		style, err := f.NewStyle(&excelize.Style{NumFmt: 3})
		return errors.Join(err, f.SetCellStyle("Items", "C4", "D7", style), f.SetSheetVisible("Old", false), f.SetRowVisible("Items", 5, false))
	}, worksheet{"Notes", [][]any{{"value", "what it is worth"}}}, worksheet{"Old", cleanRows[:4]}, worksheet{"Items", cleanRows})
	got, err := read(book, input.Selection{})
	if err != nil || got.Sheet != "Items" {
		t.Fatalf("got %+v, %v", got, err)
	}
	wantCleanItems(t, got)
	wantNote(t, got, "also read 1 hidden row (row 5)")
	for _, ref := range []string{"old", "2"} {
		if got, err := read(book, input.Selection{Sheet: ref}); err != nil || len(got.Values) != 1 {
			t.Errorf("sheet %q gave %+v, %v", ref, got, err)
		}
	}
	_, err = read(book, input.Selection{Sheet: "Item"})
	wantError(t, err, `(did you mean "Items"?); the sheets are "Notes", "Old", "Items"`, input.ChooseSheet)
	_, err = read(book, input.Selection{Weight: "Cost"})
	wantError(t, err, `no column "Cost"`, input.ChooseColumn)
}

func TestWorkbookRefusals(t *testing.T) {
	book := makeWorkbook(t, nil, worksheet{"A", cleanRows}, worksheet{"B", append(slices.Clone(cleanRows), []any{nil, "Vase", nil, 3})})
	_, err := read(book, input.Selection{})
	wantError(t, err, `several sheets have these columns: "A", "B"`, input.ChooseSheet)
	_, err = read(book, input.Selection{Sheet: "B"})
	wantError(t, err, `sheet "B", row 8, column "Value": the cell is empty`, input.SkipIncomplete)
	_, err = read(book[:len(book)/2], input.Selection{})
	wantError(t, err, "damaged", input.NoRemedy)

	broken := repack(t, book, func(name, content string) (string, string) {
		return name, strings.Replace(content, `<row r="7"`, `<<row r="7"`, 1)
	})
	_, err = read(broken, input.Selection{Sheet: "A"})
	wantError(t, err, "damaged", input.NoRemedy)

	other := repack(t, book, func(name, content string) (string, string) { return "folder/" + name, content })
	_, err = read(other, input.Selection{})
	wantError(t, err, "not an .xlsx workbook", input.NoRemedy)

	padded := repack(t, book, func(name, content string) (string, string) { return name, content + strings.Repeat(" ", 200_000) })
	_, err = input.Open(t.Context(), []byte(padded), input.Options{MaxBytes: 1 << 20})
	wantError(t, err, "unpacked, the workbook is larger than the limit of 1 MiB", input.RaiseLimit)
}

func TestStoredNumbersIgnoreTheDecimalMark(t *testing.T) {
	book := makeWorkbook(t, nil, worksheet{"A", [][]any{{"value", "weight"}, {1.125, 1.125}, {"2,5", 2.5}, {"1.125", 7}}})
	for _, decimal := range []input.Decimal{input.DecimalAuto, input.DecimalComma} {
		got, err := read(book, input.Selection{Decimal: decimal})
		if err != nil || !slices.Equal(got.Values, []float64{1.125, 2.5, 1125}) || !slices.Equal(got.Weights, []float64{1.125, 2.5, 7}) {
			t.Errorf("with %v got %+v, %v", decimal, got, err)
		}
	}
}
