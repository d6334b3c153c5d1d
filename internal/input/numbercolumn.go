package input

import (
	"fmt"
	"math"
	"strings"

	"github.com/knapwalk/knapwalk/solver"
)

// numberColumn collects a column of numbers and decides its decimal mark. A cell
// such as 1,234 reads either way, so it waits for the other cells to settle it.
type numberColumn struct {
	label       string
	index       int
	nonNegative bool
	inWorkbook  bool    // then a plain cell may be a stored number, which says nothing of the text cells
	chosen      Decimal // by the user

	values  []float64 // NaN where there is no number; waiting cells hold their point reading
	shown   Decimal   // by a cell that reads only one way
	shownBy sighting
	unit    sighting
	waiting []float64 // beside values: the comma reading of a waiting cell, which is never 0
	// Of the waiting cells, the first, and the first that is not plain.
	firstWaiting, firstFormatted sighting
	// No number format writes both 1.200 and 950, unless the point sets off thousands.
	hasTrailingZero, hasShortInteger bool
}

func (p *placement) newNumberColumn(index int, sel Selection) numberColumn {
	return numberColumn{label: p.label(index), index: index, inWorkbook: p.separator == 0, chosen: sel.Decimal}
}

type sighting struct {
	row  int
	text string
}

// add appends a cell. If it is no number, the error's remedy is SkipIncomplete.
func (c *numberColumn) add(cell string, row int) *Error {
	n := parseNumber(cell)
	if !n.valid() {
		if cell == "" {
			return c.missing(row, "the cell is empty")
		}
		return c.missing(row, quote(cell)+" is not a number")
	}
	v := n.point
	switch {
	case n.point == n.comma:
		c.hasShortInteger = c.hasShortInteger || v != 0 && len(cell) <= 3
	case !math.IsNaN(n.point) && !math.IsNaN(n.comma):
		c.wait(n, sighting{row, cell})
	case !n.plain || !c.inWorkbook:
		mark := DecimalPoint
		if math.IsNaN(v) {
			v, mark = n.comma, DecimalComma
		}
		if c.chosen != DecimalAuto && mark != c.chosen {
			return c.missing(row, fmt.Sprintf("%s is not a number with a decimal %s", quote(cell), c.chosen))
		}
		if c.shown == DecimalAuto {
			c.shown, c.shownBy = mark, sighting{row, cell}
		} else if mark != c.shown {
			return c.fault(row, "%s needs a decimal %s, but %s in row %d needs a decimal %s",
				quote(cell), mark, quote(c.shownBy.text), c.shownBy.row, c.shown)
		}
	}
	if n.unit != "" && n.unit != c.unit.text {
		if c.unit.text != "" {
			return c.fault(row, "%s is in %s, but row %d is in %s", quote(cell), n.unit, c.unit.row, c.unit.text)
		}
		c.unit = sighting{row, n.unit}
	}
	if math.Abs(v) > solver.MaxMagnitude {
		return c.fault(row, "%s is beyond the limit of ±%v", quote(cell), solver.MaxMagnitude)
	}
	if v < 0 && c.nonNegative {
		return c.fault(row, "%s is negative, which an upper bound cannot be", quote(cell))
	}
	c.values = append(c.values, v)
	return nil
}

func (c *numberColumn) wait(n number, cell sighting) {
	if c.shown == DecimalPoint {
		return
	}
	if len(c.waiting) == 0 {
		c.firstWaiting, c.waiting = cell, make([]float64, 0, cap(c.values))
	}
	if !n.plain && c.firstFormatted.row == 0 {
		c.firstFormatted = cell
	}
	c.hasTrailingZero = c.hasTrailingZero || strings.HasSuffix(cell.text, "0")
	for len(c.waiting) < len(c.values) {
		c.waiting = append(c.waiting, 0)
	}
	c.waiting = append(c.waiting, n.comma)
}

// readsPlainly reports whether the waiting cells are bare numbers such as 1.234, with no sign of thousands.
func (c *numberColumn) readsPlainly() bool {
	return c.firstFormatted.row == 0 && (!c.hasTrailingZero || !c.hasShortInteger)
}

func (c *numberColumn) missing(row int, reason string) *Error {
	c.values = append(c.values, math.NaN())
	return &Error{Row: row, Column: c.label, Reason: reason, Remedy: SkipIncomplete}
}

func (c *numberColumn) fault(row int, format string, args ...any) *Error {
	return &Error{Row: row, Column: c.label, Reason: fmt.Sprintf(format, args...)}
}

// agreedDecimal returns the mark that the columns show, unless they show both or
// none. A bare 1.234 between commas shows a point if nothing else speaks.
func agreedDecimal(columns []numberColumn, separator byte) Decimal {
	var point, comma, bare bool
	for _, c := range columns {
		point, comma = point || c.shown == DecimalPoint, comma || c.shown == DecimalComma
		bare = bare || separator == ',' && len(c.waiting) > 0 && c.readsPlainly()
	}
	switch {
	case comma && !point:
		return DecimalComma
	case !comma && (point || bare):
		return DecimalPoint
	}
	return DecimalAuto
}

// settle gives the waiting cells their values. others is the mark that the other
// columns agree on, if any. The note reports an inference that changed a plain reading.
func (c *numberColumn) settle(s *sheet, rows *rowNumbers, others Decimal) (note string, _ *Error) {
	if len(c.waiting) == 0 {
		return "", nil
	}
	mark, example := c.chosen, c.firstWaiting
	if c.firstFormatted.row > 0 {
		example = c.firstFormatted
	}
	plain := c.readsPlainly()
	switch {
	case mark != DecimalAuto:
	case c.shown != DecimalAuto:
		mark = c.shown
	case others != DecimalComma && writesDecimalPoint(c.unit.text) && strings.Contains(example.text, ","):
		mark = DecimalPoint
	case others != DecimalAuto:
		if mark = others; mark == DecimalComma && !c.inWorkbook || !plain {
			note = fmt.Sprintf("column %s was read with a decimal %s, like the other numbers (%s in row %d)", c.label, mark, quote(example.text), example.row)
		}
	// Semicolons suggest a locale with decimal commas, where 1.234 is in doubt.
	case plain && s.separator != ';':
		mark = DecimalPoint
	default:
		n := parseNumber(example.text)
		e := c.fault(example.row, "%s is %v with a decimal point and %v with a decimal comma, and no other cell tells which", quote(example.text), n.point, n.comma)
		e.Remedy = ChooseDecimal
		return "", e
	}
	if mark == DecimalComma {
		for i, v := range c.waiting {
			if v != 0 && (!c.inWorkbook || !s.storesNumber(rows.at(i), c.index)) {
				c.values[i] = v
			}
		}
	}
	return note, nil
}

// writesDecimalPoint reports whether sums in this currency have commas only between thousands.
func writesDecimalPoint(unit string) bool {
	switch unit {
	case "$", "US$", "USD", "£", "GBP", "¥", "円", "JPY", "元", "CNY", "₩", "원", "KRW", "₹", "INR":
		return true
	}
	return false
}

func (d Decimal) String() string { return [...]string{"auto", "point", "comma"}[d] }
