package input

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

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
	table, err := t.read(ctx, f.options.Progress)
	return table, place.owns(err)
}

func (t *tableReader) read(ctx context.Context, progress func(float64)) (*Table, error) {
	excluded, counts, err := t.findExcluded(ctx, t.sel)
	if err != nil {
		return nil, err
	}
	t.excluded = excluded
	if err := t.eachRow(ctx, progress, t.add); err != nil {
		return nil, err
	}
	table, err := t.finish()
	if err != nil {
		return nil, err
	}
	table.Excluded = counts
	return table, nil
}

// eachRow visits the rows of the table that are not blank.
func (p *placement) eachRow(ctx context.Context, progress func(float64), visit func(*row) error) error {
	lo, hi := p.span()
	seen := 0
	return p.scan(func(r *row) error {
		if seen++; seen%rowsPerPause == 0 {
			if progress(r.progress); ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if r.number < p.firstRow || r.blank(lo, hi) {
			return nil
		}
		return visit(r)
	})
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
	cellsIn int // number of cells in the first row of items

	rows          rowNumbers
	excluded      []bool         // by row kept; nil without exclusions
	numbers       []numberColumn // indexed by role, and then the further ones
	texts         []*Cells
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
	t := &tableReader{placement: place, sel: sel, indented: -1}
	t.lo, t.hi = place.span()
	for i, c := range slices.Concat(place.column[:roleUpper+1], place.numbersAt) {
		if c >= 0 {
			column := place.newNumberColumn(c, sel)
			column.nonNegative, column.values = role(i) == roleUpper, make([]float64, 0, rows)
			t.numbers = append(t.numbers, column)
		}
	}
	t.texts = place.newCells(place.textsAt, sel, &t.rows)
	if place.column[roleName] >= 0 {
		t.names = make([]string, 0, rows)
	}
	return t
}

func (t *tableReader) note(text string) {
	if text != "" && !slices.Contains(t.notes, text) { // a column may be chosen twice
		t.notes = append(t.notes, text)
	}
}

func (t *tableReader) add(r *row) error {
	if err := t.checkShape(r); err != nil {
		return err
	}
	var gap *Error // the first thing that the row lacks
	for i := range t.numbers {
		c := &t.numbers[i]
		if t.isExcluded(t.rows.count) { // it still counts towards a totals row
			c.values = append(c.values, parseNumber(r.cell(c.index)).likeliest())
		} else if err := c.add(r.cell(c.index), r.number); err != nil && err.Remedy != SkipIncomplete {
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
		t.groups = append(t.groups, r.cell(c))
	}
	for i, c := range t.textsAt {
		t.texts[i].Text = append(t.texts[i].Text, norm.NFC.String(r.cell(c)))
	}
	if s := t.suspectByLabel(r); s.label != noLabel {
		s.item, s.gap = t.rows.count, gap
		t.suspects = append(t.suspects, s)
	} else if gap != nil && !t.sel.SkipIncomplete {
		if t.rows.count == 0 && math.IsNaN(t.numbers[roleValue].values[0]) && math.IsNaN(t.numbers[roleWeight].values[0]) {
			gap.Reason += " (is this a row of units, or a second header?)"
		}
		return gap
	}
	if r.hidden && !t.isExcluded(t.rows.count) {
		t.hiddenRows.add(r.number)
	}
	t.rows.add(r.number)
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
		if t.rows.count < headRows && !t.mayShift {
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
	drop := make([]bool, t.rows.count)
	for i := range drop {
		switch {
		case t.isExcluded(i):
		case isTotal[i]:
			totals.add(t.rows.at(i))
		case t.lacksNumber(i), t.sel.SkipIncomplete && t.lacksGroup(i):
			incomplete.add(t.rows.at(i))
		default:
			continue
		}
		drop[i] = true
	}
	if !slices.Contains(drop, false) {
		if slices.Contains(t.excluded, true) {
			return nil, &Error{Reason: "no items are left once the excluded rows are left out"}
		}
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
		Columns: t.chosen(),
		Texts:   t.texts,
		Values:  without(t.numbers[roleValue].values, drop),
		Names:   without(t.names, drop),
	}
	if slices.Contains(drop, true) {
		t.rows.remove(drop)
	}
	table.rows = t.rows
	for _, c := range t.numbers[len(t.numbers)-len(t.numbersAt):] {
		table.Numbers = append(table.Numbers, without(c.values, drop))
	}
	for _, c := range t.texts {
		c.Text = without(c.Text, drop)
	}
	if !t.noWeight {
		table.Weights = without(t.numbers[roleWeight].values, drop)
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
	for _, c := range t.texts {
		c.others = agreed
	}
	for i := range t.numbers {
		c := &t.numbers[i]
		note, err := c.settle(t.sheet, &t.rows, agreed)
		if err != nil {
			return err
		}
		if t.note(note); c.unit.text == "%" {
			t.note(fmt.Sprintf("column %s has percentages, and 50%% was read as 0.5", c.label))
		}
	}
	return nil
}

func (t *tableReader) isExcluded(i int) bool { return t.excluded != nil && t.excluded[i] }

func (t *tableReader) lacksGroup(i int) bool { return t.groups != nil && t.groups[i] == "" }

func (t *tableReader) lacksNumber(i int) bool {
	for c := range t.numbers {
		if math.IsNaN(t.numbers[c].values[i]) {
			return true
		}
	}
	return false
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
