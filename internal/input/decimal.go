package input

import (
	"fmt"
	"strings"
)

// Decimal says which mark sets off the decimals; the other may group thousands.
type Decimal int

// The decimal marks.
const (
	DecimalAuto  Decimal = iota // decide for each column
	DecimalPoint                // 1,234.5
	DecimalComma                // 1.234,5
)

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
func (c *numberColumn) settle(separator byte, others Decimal) (note string, _ *Error) {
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
	case others != DecimalComma && writesDecimalPoint(c.unit) && strings.Contains(example.text, ","):
		mark = DecimalPoint
	case others != DecimalAuto:
		if mark = others; mark == DecimalComma && !c.typed || !plain {
			note = fmt.Sprintf("column %s was read with a decimal %s, like the other numbers (%s in row %d)", c.label, mark, quote(example.text), example.row)
		}
	// Semicolons suggest a locale with decimal commas, where 1.234 is in doubt.
	case plain && separator != ';':
		mark = DecimalPoint
	default:
		n := parseNumber(example.text)
		e := c.fault(example.row, "%s is %v with a decimal point and %v with a decimal comma, and no other cell tells which", quote(example.text), n.point, n.comma)
		e.Remedy = ChooseDecimal
		return "", e
	}
	if mark == DecimalComma {
		for i, v := range c.waiting {
			if v != 0 {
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
