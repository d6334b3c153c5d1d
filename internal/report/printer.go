package report

import (
	"fmt"
	"io"
)

// column is one column of a table. Numbers go to the right and text to the left.
type column struct {
	title  string
	left   bool
	hidden bool // its cells are passed over
	uncut  bool // a long cell is shown whole
	width  int
}

// printer writes lines and keeps the first error.
type printer struct {
	w    io.Writer
	line []byte
	err  error

	brief bool // long tables show their first rows
	cut   bool // one did
}

func (o *printer) printf(format string, args ...any) {
	if o.err == nil {
		_, o.err = fmt.Fprintf(o.w, format+"\n", args...)
	}
}

// row prints cells in their columns. A column that is too narrow widens from here on.
func (o *printer) row(columns []column, cells ...string) {
	o.line = o.line[:0]
	owed := 0 // spaces, written only before text so that no line ends in them
	for i, cell := range cells {
		c, width := &columns[i], displayWidth(cell)
		if c.hidden {
			continue
		}
		c.width = max(c.width, width)
		if !c.left {
			owed += c.width - width
		}
		for ; owed > 0 && cell != ""; owed-- {
			o.line = append(o.line, ' ')
		}
		if o.line = append(o.line, cell...); c.left {
			owed += c.width - width
		}
		owed += 2
	}
	if o.line = append(o.line, '\n'); o.err == nil {
		_, o.err = o.w.Write(o.line)
	}
}

func (o *printer) titles(columns []column) {
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = c.title
	}
	o.row(columns, cells...)
}

// table prints a blank line and n rows, in columns as wide as they need.
func (o *printer) table(columns []column, n int, cells func(i int) []string) {
	const widest = 48 // a longer cell would push every other row off the screen
	const manyRows, fewRows = 200, 20
	all := n
	if o.brief && n > manyRows {
		n, o.cut = fewRows, true
	}
	fit := func(c int, cell string) string {
		if columns[c].uncut {
			return cell
		}
		return shorten(cell, widest)
	}
	for i := range n {
		for c, cell := range cells(i) {
			columns[c].width = max(columns[c].width, displayWidth(fit(c, cell)))
		}
	}
	o.printf("")
	o.titles(columns)
	for i := 0; i < n && o.err == nil; i++ {
		row := cells(i)
		for c := range row {
			row[c] = fit(c, row[c])
		}
		o.row(columns, row...)
	}
	if n < all {
		o.printf("… and %d more rows", all-n)
	}
}

// noteCut says how to get the rows that a table left out, if one did.
func (o *printer) noteCut(otherWay string) {
	if o.cut {
		o.printf("\nThis is a part of the answer. To get all of it, send it to a file or a pipe%s.", otherWay)
	}
}
