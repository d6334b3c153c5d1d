package input

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// rowsPerPause is how often a scan reports progress and looks at its context.
const rowsPerPause = 4096

// eachRow visits the rows of the table that are not blank. The table ends where
// the header of another begins, and then the note says so.
func (p *placement) eachRow(ctx context.Context, progress func(float64), visit func(*row) error) (note string, _ error) {
	e := extent{placement: p, visit: visit, last: p.firstRow - 1}
	seen, used := 0, p.used()
	err := p.scan(ctx, func(r *row) error {
		if seen++; seen%rowsPerPause == 0 {
			if progress(r.progress); ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if p.declared {
			return visit(r)
		}
		if r.number < p.firstRow {
			return nil
		}
		if r.blank(p.lo, p.hi) && !slices.ContainsFunc(used, func(c int) bool { return r.storedAt(c).kind == kindFormula }) {
			e.afterBlank = true
			return nil
		}
		return e.add(r)
	})
	if err == nil {
		err = e.end()
	}
	if errors.Is(err, errTableEnds) {
		return e.note, nil
	}
	return "", err
}

var errTableEnds = errors.New("the table ends")

// extent holds back the last few rows without numbers, until the row below them
// shows whether they are the title and header of another table.
type extent struct {
	*placement
	visit func(*row) error

	held       [4]heldRow
	holding    int
	last       int // the number of the latest row
	afterBlank bool
	hasItems   bool
	firstItem  row
	note       string
}

type heldRow struct {
	row
	apart bool // below an empty row
}

func (e *extent) add(r *row) error {
	apart := e.afterBlank || e.separator == 0 && r.number > e.last+1 // a workbook need not store an empty row
	e.afterBlank, e.last = false, r.number
	if e.holding > 0 {
		header := &e.held[e.holding-1]
		if e.heads(header, r) {
			if e.standsApart(r) {
				return e.endAtHeader()
			}
			header.mayBeHeader = e.hasItems && e.overNumbers(&header.row)
		}
	}
	isItem := holdsNumber(r.cell(e.column[roleValue])) || holdsNumber(r.cell(e.column[roleWeight]))
	if isItem && !(apart && e.hasItems && isYearHeading(r, e.column[roleValue]) && isYearHeading(r, e.column[roleWeight])) {
		if err := e.release(e.holding); err != nil {
			return err
		}
		if !e.hasItems {
			e.hasItems = true
			e.firstItem.copyFrom(r)
		}
		return e.visit(r)
	}
	if e.holding == len(e.held) {
		if err := e.release(1); err != nil {
			return err
		}
	}
	e.held[e.holding].copyFrom(r)
	e.held[e.holding].apart = apart
	e.holding++
	return nil
}

// holdsNumber is quicker than isNumber for most cells, and lets some others pass.
func holdsNumber(cell string) bool {
	return cell != "" && (isDigit(cell[0]) && isDigit(cell[len(cell)-1]) || isNumber(cell))
}

// release passes on the first n of the held rows.
func (e *extent) release(n int) error {
	for range n {
		first := e.held[0]
		copy(e.held[:], e.held[1:])
		e.held[len(e.held)-1], e.holding = first, e.holding-1
		if err := e.visit(&e.held[len(e.held)-1].row); err != nil {
			return err
		}
	}
	return nil
}

// end is called after the last row, which may be the header of a table without rows.
func (e *extent) end() error {
	if n := e.holding; n >= 2 && e.isTitle(&e.held[n-2].row) && e.isHeadings(&e.held[n-1]) && e.otherWidth(&e.held[n-1].row) {
		return e.endAtHeader()
	}
	return e.release(e.holding)
}

// endAtHeader ends the table above the last held row and its titles.
func (e *extent) endAtHeader() error {
	start := e.holding - 1
	header := &e.held[start]
	for start > 0 && e.isTitle(&e.held[start-1].row) {
		start--
	}
	if start < e.holding-1 && !e.held[start].apart && e.held[start+1].apart { // it is the last row of this table
		start++
	}
	names := slices.DeleteFunc(slices.Clone(e.within(&header.row)), func(cell string) bool { return trim(cell) == "" })
	e.note = fmt.Sprintf("left out everything from row %d on, since row %d is the header of another table (%s)",
		e.held[start].number, header.number, QuoteList(names[:min(len(names), 6)]))
	if err := e.release(start); err != nil {
		return err
	}
	return errTableEnds
}

func (e *extent) within(r *row) []string {
	return r.cells[min(e.lo, len(r.cells)):min(e.hi, len(r.cells))]
}

// heads reports whether h could be the header of the row below it: it has a word
// over every cell, but perhaps the first, and one of those cells is numeric.
func (e *extent) heads(h *heldRow, below *row) bool {
	if !e.isHeadings(h) {
		return false
	}
	numeric := false
	for c := e.lo; c < min(e.hi, len(below.cells)); c++ {
		cell := below.cell(c)
		if cell != "" && h.cell(c) == "" && c > e.first {
			return false
		}
		numeric = numeric || cell != "" && h.cell(c) != "" && (isDigit(cell[0]) || isNumber(cell))
	}
	return numeric
}

// isHeadings reports whether a row has two headings or more and nothing else. A
// repeat of the table's own header does not count: the table goes on below it.
func (e *extent) isHeadings(h *heldRow) bool {
	words := 0
	for c := e.lo; c < min(e.hi, len(h.cells)); c++ {
		switch cell := h.cell(c); {
		case h.storedAt(c).kind == kindFormula:
			return false
		case cell == "":
		case isMissing(cell), holdsNumber(cell) && !isYearHeading(&h.row, c):
			return false
		default:
			words++
		}
	}
	value, weight := e.column[roleValue], e.column[roleWeight]
	same := value != weight && h.cell(value) != "" && h.cell(value) == h.cell(weight)
	return words >= 2 && !same && !placeholder.MatchString(h.cell(value)) && !placeholder.MatchString(h.cell(weight)) && !e.repeatsHeader(&h.row)
}

// placeholder matches what people write where they have no number yet.
var placeholder = regexp.MustCompile(`(?i)^(#[A-Z]+[!?]|[-?.*]+|(unknown|tb[ac]|pending|missing|ask|call|var(ies|iable)|free|gratis|sold out|on request|not|n\.[ad]\.?|error|true|false|yes)( .*)?)$`)

// standsApart looks for a sign that the last held row is not just an item with
// words in place of its numbers, nor a row of units.
func (e *extent) standsApart(below *row) bool {
	h := &e.held[e.holding-1]
	switch {
	case e.otherWidth(&h.row) && len(h.cells) == len(below.cells):
		return true
	case !e.overNumbers(&h.row):
		return false
	case h.cell(e.first) == "":
		return h.apart && e.hasItems
	case h.apart && e.hasItems, e.holding >= 2 && e.isTitle(&e.held[e.holding-2].row):
		return true
	}
	for c := e.lo; e.hasItems && c < min(e.hi, len(h.cells)); c++ {
		above, now := e.firstItem.cell(c), below.cell(c)
		changesKind := !isMissing(above) && !isMissing(now) && isNumber(above) != isNumber(now)
		if changesKind || h.cell(c) != "" && slices.ContainsFunc(e.headers[:min(len(e.headers), 32)], func(own string) bool { return strings.EqualFold(own, h.cell(c)) }) {
			return true
		}
	}
	return false
}

// otherWidth reports whether a row has more or fewer columns than the table.
func (e *extent) otherWidth(r *row) bool {
	return e.headers != nil && len(e.within(r)) != len(e.within(&row{cells: e.headers}))
}

// overNumbers reports whether a row of headings has one over the values or the weights.
func (e *extent) overNumbers(r *row) bool {
	return r.cell(e.column[roleValue]) != "" || r.cell(e.column[roleWeight]) != ""
}

func (e *extent) isTitle(r *row) bool {
	cells := 0
	for _, cell := range e.within(r) {
		if trim(cell) != "" {
			cells++
		}
	}
	return cells == 1
}

// isYearHeading reports whether a cell is a year beside the next or the last.
func isYearHeading(r *row, column int) bool {
	year, err := strconv.Atoi(r.cell(column))
	return err == nil && 1950 <= year && year <= 2100 &&
		(r.cell(column+1) == strconv.Itoa(year+1) || column > 0 && r.cell(column-1) == strconv.Itoa(year-1))
}

// repeatsHeader reports whether r has the headers of the values and weights in their places.
func (p *placement) repeatsHeader(r *row) bool {
	repeats := func(c int) bool { return p.headerOf(c) != "" && fold(r.cell(c)) == fold(p.headerOf(c)) }
	return repeats(p.column[roleValue]) && repeats(p.column[roleWeight])
}
