package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// within returns the cells of a row that lie in the table's columns.
func (e *extent) within(r *row) []string {
	return r.cells[min(e.lo, len(r.cells)):min(e.hi, len(r.cells))]
}

// heads reports whether h could be the header of the row below it: it has a word
// over every cell, but perhaps the first, and one of those cells has digits.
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
		numeric = numeric || cell != "" && h.cell(c) != "" && strings.ContainsAny(cell, "0123456789")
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
	titled := e.holding >= 2 && e.isTitle(&e.held[e.holding-2].row)
	switch ownWidth := e.otherWidth(&h.row) && len(h.cells) == len(below.cells); {
	case !e.overNumbers(&h.row): // it may be a subheading over an item that lacks its numbers
		return titled && ownWidth
	case ownWidth:
		return true
	case h.cell(e.first) == "":
		return h.apart && e.hasItems
	case titled, h.apart && e.hasItems:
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
