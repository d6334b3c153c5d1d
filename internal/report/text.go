package report

import (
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

// groupName is a group's name, or else its number from 1.
func groupName(p solver.Problem, group int) string {
	if name := p.Groups[group].Name; name != "" {
		return name
	}
	return strconv.Itoa(group + 1)
}

func groupLabel(p solver.Problem, group int) string { return Printable(groupName(p, group)) }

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
