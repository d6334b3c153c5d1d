package input_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"

	"github.com/knapwalk/knapwalk/internal/input"
)

var roomy = input.Options{MaxBytes: 1 << 30}

func read(text string, sel input.Selection) (*input.Table, error) {
	return readWith(context.Background(), []byte(text), roomy, sel)
}

func readWith(ctx context.Context, data []byte, options input.Options, sel input.Selection) (*input.Table, error) {
	f, err := input.Open(ctx, data, options)
	if err != nil {
		return nil, err
	}
	return f.Table(ctx, sel)
}

// contents returns what two readings of one table have in common.
func contents(t *input.Table) []any {
	return []any{t.Values, t.Weights, t.UpperBounds, t.Names, t.Groups, t.ItemGroups, t.Numbers, t.Notes}
}

func wantError(t *testing.T, err error, text string, remedy input.Remedy) {
	t.Helper()
	e, ok := errors.AsType[*input.Error](err)
	if !ok || !strings.Contains(e.Error(), text) || e.Remedy != remedy {
		t.Errorf("got %#v, want an *Error with %q and remedy %d", err, text, remedy)
	}
}

// wantNote checks for a note with this text, or that there is none for "".
func wantNote(t *testing.T, table *input.Table, text string) {
	t.Helper()
	if notes := strings.Join(table.Notes, "\n"); !strings.Contains(notes, text) || text == "" && notes != "" {
		t.Errorf("notes are %q, want %q", notes, text)
	}
}

func encode(e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return encoded
}

const clean = "name,value,weight\nLamp,12.5,1200\nCafé table,-3.25,15300\nRug,1450,800\n"

func wantCleanItems(t *testing.T, got *input.Table) {
	t.Helper()
	if !slices.Equal(got.Values, []float64{12.5, -3.25, 1450}) || !slices.Equal(got.Weights, []float64{1200, 15300, 800}) ||
		!slices.Equal(got.Names, []string{"Lamp", "Café table", "Rug"}) {
		t.Errorf("read %+v", got)
	}
}
