package report

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"github.com/knapwalk/knapwalk/solver"
)

// Significant digits of computed numbers. More would show rounding dust.
const (
	traceDigits  = 8
	answerDigits = 10
	csvDigits    = 14
)

// exact prints a number as it was given.
func exact(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	} else if size == 0 {
		return "0"
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// rounded prints a computed number to so many digits, or to the unit if it has more before the point.
func rounded(v float64, digits int) string {
	return exact(round(v, digits))
}

func round(v float64, digits int) float64 {
	if size := math.Abs(v); size < 1e15 && size >= math.Pow10(digits) {
		return math.Round(v)
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return v
}

// roundedSum prints a sum whose terms add up to size without their signs. It
// leaves out the digits that cancellation has made meaningless.
func roundedSum(v, size float64, digits int) string {
	if math.Abs(v) <= 1e-15*size {
		return "0"
	}
	if lost := math.Log10(size / math.Abs(v)); lost > 1 {
		digits = min(digits, max(1, 15-int(math.Ceil(lost))))
	}
	return rounded(v, digits)
}

// Printable makes text safe to show on one line of a terminal.
func Printable(text string) string {
	if !strings.ContainsFunc(text, isControl) {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		switch {
		case !isControl(r):
			safe.WriteRune(r)
		case unicode.IsSpace(r):
			safe.WriteByte(' ')
		default:
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return safe.String()
}

// isControl includes the characters that break a line or reverse its direction.
func isControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// label is an item's name, or else its number from 1.
func label(p solver.Problem, item int) string {
	if len(p.Names) > 0 && p.Names[item] != "" {
		return Printable(p.Names[item])
	}
	return strconv.Itoa(item + 1)
}

// variable names an item's amount as the paper does, x4, or else as x[name].
func variable(p solver.Problem, item int) string {
	if len(p.Names) > 0 && p.Names[item] != "" {
		return "x[" + label(p, item) + "]"
	}
	return "x" + label(p, item)
}

// displayWidth is the number of terminal cells that text takes.
func displayWidth(text string) int {
	for i := range len(text) {
		if text[i] > unicode.MaxASCII {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

// shorten cuts text to a display width.
func shorten(text string, width int) string {
	if displayWidth(text) <= width {
		return text
	}
	end := 0
	for g := uniseg.NewGraphemes(text); g.Next() && width > g.Width(); width -= g.Width() {
		_, end = g.Positions()
	}
	return text[:end] + "…"
}

// column is one column of a table. Numbers go to the right and text to the left.
type column struct {
	title string
	left  bool
	width int
}

// printer writes lines and keeps the first error.
type printer struct {
	w    io.Writer
	line []byte
	err  error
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
	for i := range n {
		for c, cell := range cells(i) {
			columns[c].width = max(columns[c].width, min(displayWidth(cell), widest))
		}
	}
	o.printf("")
	o.titles(columns)
	for i := 0; i < n && o.err == nil; i++ {
		row := cells(i)
		for c := range row {
			row[c] = shorten(row[c], widest)
		}
		o.row(columns, row...)
	}
}
