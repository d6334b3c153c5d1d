package input

import (
	"cmp"
	"math"
)

// Cells is a column as it is written.
type Cells struct {
	Header string   // "" if there is none
	Text   []string // without the space around them, and with accents composed

	blank  numberColumn // knows how to judge the cells, and holds none
	sheet  *sheet
	rows   *rowNumbers
	others Decimal // the mark that the table's numbers agree on
}

// Numbers reads the cells as the values are read, with NaN where one is no number.
func (c *Cells) Numbers() ([]float64, error) {
	column := []numberColumn{c.blank}
	column[0].values = make([]float64, 0, len(c.Text))
	for i, cell := range c.Text {
		if err := column[0].add(cell, c.rows.at(i)); err != nil && err.Remedy != SkipIncomplete {
			return nil, c.sheet.owns(err)
		}
	}
	if _, err := column[0].settle(c.sheet, c.rows, cmp.Or(c.others, agreedDecimal(column, c.sheet.separator))); err != nil {
		return nil, c.sheet.owns(err)
	}
	return column[0].values, nil
}

// Fault says, with its row and column, why [Cells.Numbers] gave NaN for a cell.
func (c *Cells) Fault(i int) error {
	column := c.blank
	err := column.add(c.Text[i], c.rows.at(i))
	if err == nil {
		return nil
	}
	err.Remedy = NoRemedy
	return c.sheet.owns(err)
}

// ParseNumber reads a number that was typed beside a table, such as "$5,000" or
// "12%". Where it reads either way, it has a decimal point.
func ParseNumber(text string) (float64, bool) {
	n := parseNumber(trim(text))
	return n.likeliest(), !math.IsNaN(n.likeliest())
}
