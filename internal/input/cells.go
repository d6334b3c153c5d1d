package input

import (
	"cmp"

	"golang.org/x/text/unicode/norm"
)

// Cells is a column as it is written.
type Cells struct {
	Header string   // "" if there is none
	Text   []string // without the space around them, and with accents composed

	stored []stored     // beside Text; nil in delimited text
	blank  numberColumn // knows how to judge the cells, and holds none
	sheet  *sheet
	rows   *rowNumbers
	others Decimal // the mark that the table's numbers agree on
}

func (p *placement) newCells(columns []int, sel Selection, rows *rowNumbers) (cells []*Cells) {
	for _, c := range columns {
		cells = append(cells, &Cells{Header: p.headerOf(c), blank: p.newNumberColumn(c, sel), sheet: p.sheet, rows: rows})
	}
	return cells
}

func (c *Cells) add(text string, s stored, room *room) error {
	if c.Text = append(c.Text, norm.NFC.String(text)); c.blank.typed {
		c.stored = append(c.stored, s)
	}
	return room.spend(len(text))
}

// Row returns the number of a cell's row, as an [Error] would give it.
func (c *Cells) Row(i int) int { return c.rows.at(i) }

// Numbers reads the cells as the values are read, with NaN where one is no number.
func (c *Cells) Numbers() ([]float64, error) {
	column := []numberColumn{c.blank}
	column[0].values = make([]float64, 0, len(c.Text))
	for i := range c.Text {
		if _, err := c.judge(i, &column[0]); err != nil {
			return nil, c.sheet.owns(err)
		}
	}
	if _, err := column[0].settle(c.sheet.separator, cmp.Or(c.others, agreedDecimal(column, c.sheet.separator))); err != nil {
		return nil, c.sheet.owns(err)
	}
	return column[0].values, nil
}

// Fault says, with its row and column, why [Cells.Numbers] gave NaN for a cell.
func (c *Cells) Fault(i int) error {
	column := c.blank
	err := cmp.Or(c.judge(i, &column))
	if err == nil {
		return nil
	}
	err.Remedy = NoRemedy
	return c.sheet.owns(err)
}

func (c *Cells) judge(i int, column *numberColumn) (gap, fault *Error) {
	return column.add(c.Text[i], (&row{stored: c.stored}).storedAt(i), c.Row(i))
}
