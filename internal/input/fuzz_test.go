package input_test

import (
	"errors"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/solver"
)

// FuzzRead checks that any bytes give valid items, or an *Error that is safe to print.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		clean, "sep=;\rvalue;weight\r1.234,5 €;(2)\rTotal;;\r", "\"a\"\"\n\",1,2\nx,\"$3,000\",4%\n", "\xff\xfe1\x00\t\x002\x00",
		`{"values": [1], "weights": [2], "count": 1}`, makeWorkbook(f, nil, worksheet{"A", cleanRows}),
	} {
		f.Add([]byte(seed), uint8(0))
		f.Add([]byte(seed), uint8(0xff))
	}
	f.Fuzz(func(t *testing.T, data []byte, choices uint8) {
		sel := input.Selection{SkipIncomplete: choices&1 != 0, Decimal: input.Decimal(choices >> 4 % 3), Totals: input.Totals(choices >> 6 % 3)}
		if choices&2 != 0 {
			sel.Value, sel.Weight = "2", "3"
		}
		if choices&4 != 0 {
			sel.Group = "1"
		}
		if choices&8 != 0 {
			sel.Upper = "3"
		}
		failed := func(err error) bool {
			if _, ok := errors.AsType[*input.Error](err); err != nil && (!ok || strings.ContainsFunc(err.Error(), unicode.IsControl)) {
				t.Fatalf("bad error %#v", err)
			}
			return err != nil
		}
		file, err := input.Open(t.Context(), data, input.Options{MaxBytes: 1 << 20})
		if failed(err) {
			return
		}
		defer file.Close()
		if file.IsProblem() {
			_, err := file.Problem()
			failed(err)
			return
		}
		_, err = file.Sheets(t.Context())
		failed(err)
		table, err := file.Table(t.Context(), sel)
		if failed(err) {
			return
		}
		p := solver.Problem{Values: table.Values, Weights: table.Weights, UpperBounds: table.UpperBounds, Names: table.Names, Count: solver.AtLeast(0)}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		if sel.Group != "" && len(table.ItemGroups) != len(table.Values) || !utf8.ValidString(strings.Join(table.Names, "")) {
			t.Fatalf("bad groups or names: %+v", table)
		}
	})
}
