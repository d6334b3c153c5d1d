package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Selection says which part of a file holds the items. A column goes by its
// header, in any case and spacing, or by its number from 1.
type Selection struct {
	Sheet          string // name or number; "" finds the sheet that has the columns
	Value, Weight  string // "" means the columns "value" and "weight"
	Name           string // "" means the column "name", if there is one
	Upper, Group   string // "" means none
	Decimal        Decimal
	SkipIncomplete bool // leave out rows that lack a number or a group, where the default is an error
	Totals         Totals
}

// Table holds the items of a sheet. A list is nil if its column was not chosen.
type Table struct {
	Sheet                        string
	Values, Weights, UpperBounds []float64
	Names                        []string
	Groups                       []string // each label once, in order of appearance
	ItemGroups                   []int    // positions in Groups
	Notes                        []string // what was left out or inferred; show them to the user
}

// Table reads the chosen columns.
func (f *File) Table(ctx context.Context, sel Selection) (*Table, error) {
	sheets, err := f.survey(ctx)
	if err != nil {
		return nil, err
	}
	place, err := locate(sheets, sel)
	if err != nil {
		return nil, err
	}
	t := newTableReader(place, sel, f.estimateRows())
	t.note(f.encodingNote)
	t.note(place.note)
	err = place.scan(func(r *row) error {
		if t.seen++; t.seen%rowsPerPause == 0 {
			if f.options.Progress(r.progress); ctx.Err() != nil {
				return ctx.Err()
			}
		}
		return t.add(r)
	})
	var table *Table
	if err == nil {
		table, err = t.finish()
	}
	if e, ok := errors.AsType[*Error](err); ok {
		e.Sheet = place.name
	}
	return table, err
}

// estimateRows sizes the lists. It is capped, since the lines may all be blank.
func (f *File) estimateRows() int {
	return min(strings.Count(f.text, "\n")+1, len(f.text)/4, 1<<22)
}

// tableReader keeps every row until the end, when the numbers are settled and
// it can tell totals from items.
type tableReader struct {
	placement
	sel     Selection
	lo, hi  int // the table's span
	seen    int // rows scanned
	cellsIn int // number of cells in the first row of items

	rows          []int32        // the number of each row kept
	numbers       []numberColumn // indexed by role
	names, groups []string
	suspects      []suspect
	latestStart   int // the greatest column in which a row starts
	indented      int // the row that raised it last, or -1
	hiddenRows    rowTally
	shortRows     rowTally // with fewer cells than the header
	mayShift      bool     // a full row has a number right after the chosen columns
	notes         []string
}

func newTableReader(place placement, sel Selection, rows int) *tableReader {
	t := &tableReader{placement: place, sel: sel, indented: -1, rows: make([]int32, 0, rows)}
	t.lo, t.hi = place.span()
	for r := roleValue; r <= roleUpper && place.column[r] >= 0; r++ {
		t.numbers = append(t.numbers, numberColumn{
			label: place.label(r), index: place.column[r], nonNegative: r == roleUpper,
			inWorkbook: place.separator == 0, chosen: sel.Decimal, values: make([]float64, 0, rows),
		})
	}
	if place.column[roleName] >= 0 {
		t.names = make([]string, 0, rows)
	}
	return t
}

func (t *tableReader) note(text string) {
	if text != "" {
		t.notes = append(t.notes, text)
	}
}

func (t *tableReader) add(r *row) error {
	if r.number < t.firstRow || r.blank(t.lo, t.hi) {
		return nil
	}
	if err := t.checkShape(r); err != nil {
		return err
	}
	var gap *Error // the first thing that the row lacks
	for i := range t.numbers {
		c := &t.numbers[i]
		if err := c.add(r.cell(c.index), r.number); err != nil && err.Remedy != SkipIncomplete {
			return err
		} else if gap == nil {
			gap = err
		}
	}
	if gap != nil && t.movesColumns(r) {
		return &Error{Row: r.number, Reason: "a second header has the columns in other places; give each table a file or sheet of its own"}
	}
	if c := t.column[roleName]; c >= 0 {
		t.names = append(t.names, norm.NFC.String(r.cell(c)))
	}
	if c := t.column[roleGroup]; c >= 0 {
		if t.groups = append(t.groups, r.cell(c)); gap == nil && r.cell(c) == "" {
			gap = &Error{Row: r.number, Column: t.label(roleGroup), Reason: "the cell is empty", Remedy: SkipIncomplete}
		}
	}
	if s := t.suspectByLabel(r); s.label != noLabel {
		s.item, s.gap = len(t.rows), gap
		t.suspects = append(t.suspects, s)
	} else if gap != nil && !t.sel.SkipIncomplete {
		if len(t.rows) == 0 && math.IsNaN(t.numbers[roleValue].values[0]) && math.IsNaN(t.numbers[roleWeight].values[0]) {
			gap.Reason += " (is this a row of units, or a second header?)"
		}
		return gap
	}
	if r.hidden {
		t.hiddenRows.add(r.number)
	}
	t.rows = append(t.rows, int32(r.number))
	return nil
}

// movesColumns reports whether r repeats the headers of value and weight, but not
// both in their places. Leaving it out as incomplete would misread the rows below it.
func (t *tableReader) movesColumns(r *row) bool {
	moved := false
	for _, c := range [...]int{t.column[roleValue], t.column[roleWeight]} {
		if c >= len(t.headers) || t.headers[c] == "" {
			return false
		}
		isHeader := func(cell string) bool { return strings.EqualFold(trim(cell), t.headers[c]) }
		if !slices.ContainsFunc(r.cells, isHeader) {
			return false
		}
		moved = moved || !isHeader(r.cell(c))
	}
	return moved
}

// checkShape refuses a row of text that a stray separator or quote has put out of line.
func (t *tableReader) checkShape(r *row) error {
	if t.separator == 0 {
		return nil
	}
	if r.lines != "" && t.looksLikeRows(r.lines) {
		return unclosedQuote(r.number)
	}
	t.cellsIn = cmp.Or(t.cellsIn, len(r.cells))
	width := cmp.Or(len(t.headers), t.cellsIn)
	if len(r.cells) < width {
		t.shortRows.add(r.number)
		return nil
	}
	if len(r.cells) == width {
		if len(t.rows) < headRows && !t.mayShift {
			t.mayShift = isNumber(r.cell(slices.Max(t.column[:]) + 1))
		}
		return nil
	}
	// Empty cells at the end may have been pushed there, unless the last column
	// is never empty or every row has them.
	endsInNumber := t.column[roleValue] == width-1 || t.column[roleWeight] == width-1
	if r.blank(width, maxColumns) && (endsInNumber || len(r.cells) == t.cellsIn) {
		return nil
	}
	return &Error{Row: r.number, Reason: fmt.Sprintf("%d cells in a table of %d columns: a cell that holds %q needs quotes around it",
		len(r.cells), width, string(t.separator))}
}

// looksLikeRows reports whether each of the lines is an item by itself, so that
// two stray quotes have joined them.
func (t *tableReader) looksLikeRows(lines string) bool {
	for line := range strings.SplitSeq(lineEnds.Replace(lines), "\n") {
		r := row{cells: strings.SplitN(line, string(t.separator), maxColumns)}
		if !isNumber(r.cell(t.column[roleValue])) || !isNumber(r.cell(t.column[roleWeight])) {
			return false
		}
	}
	return true
}

func (t *tableReader) finish() (*Table, error) {
	if err := t.settleNumbers(); err != nil {
		return nil, err
	}
	isTotal, err := t.findTotals()
	if err != nil {
		return nil, err
	}
	var totals, incomplete rowTally
	drop := make([]bool, len(t.rows))
	for i, number := range t.rows {
		if drop[i] = isTotal[i]; drop[i] {
			totals.add(int(number))
		} else if drop[i] = t.incomplete(i); drop[i] {
			incomplete.add(int(number))
		}
	}
	if totals.count+incomplete.count == len(t.rows) {
		if incomplete.count > 0 {
			return nil, &Error{Reason: "there are no items, only " + incomplete.describe("incomplete")}
		}
		return nil, &Error{Reason: "there are no items below the header"}
	}
	if totals.count > 0 {
		t.note("left out " + totals.describe("totals"))
	}
	if incomplete.count > 0 {
		t.note("left out " + incomplete.describe("incomplete"))
	}
	if t.hiddenRows.count > 0 {
		t.note("also read " + t.hiddenRows.describe("hidden"))
	}
	if t.shortRows.count > 0 && t.mayShift {
		t.note("read " + t.shortRows.describe("short") + " as lacking the last cells; if one in the middle is missing, the rest have slipped")
	}
	table := &Table{
		Sheet:   t.name,
		Values:  without(t.numbers[roleValue].values, drop),
		Weights: without(t.numbers[roleWeight].values, drop),
		Names:   without(t.names, drop),
	}
	if t.column[roleUpper] >= 0 {
		table.UpperBounds = without(t.numbers[roleUpper].values, drop)
	}
	table.Groups, table.ItemGroups = t.indexGroups(without(t.groups, drop))
	table.Notes = t.notes
	return table, nil
}

func (t *tableReader) settleNumbers() error {
	agreed := agreedDecimal(t.numbers, t.separator)
	for i := range t.numbers {
		c := &t.numbers[i]
		note, err := c.settle(t.sheet, t.rows, agreed)
		if err != nil {
			return err
		}
		if t.note(note); c.unit.text == "%" {
			t.note(fmt.Sprintf("column %s has percentages, and 50%% was read as 0.5", c.label))
		}
	}
	return nil
}

func (t *tableReader) incomplete(i int) bool {
	for c := range t.numbers {
		if math.IsNaN(t.numbers[c].values[i]) {
			return true
		}
	}
	return t.groups != nil && t.groups[i] == ""
}

// indexGroups numbers the labels. Those that look alike stay apart, with a note,
// since a quota on one would not reach the other.
func (t *tableReader) indexGroups(labels []string) (groups []string, itemGroups []int) {
	index, byLook, noted := map[string]int{}, map[string]string{}, false
	for _, label := range labels {
		label = norm.NFC.String(label)
		g, ok := index[label]
		if !ok {
			g, groups = len(groups), append(groups, label)
			index[label] = g
			look := Look(label)
			if twin, ok := byLook[look]; ok && !noted {
				t.note(fmt.Sprintf("%s and %s look alike but are separate groups", quote(twin), quote(label)))
				noted = true
			}
			byLook[look] = label
		}
		itemGroups = append(itemGroups, g)
	}
	return groups, itemGroups
}

// without removes the marked entries in place.
func without[T any](list []T, drop []bool) []T {
	kept := list[:0]
	for i, v := range list {
		if !drop[i] {
			kept = append(kept, v)
		}
	}
	return kept
}
