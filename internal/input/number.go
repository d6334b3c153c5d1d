package input

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/currency"
	"golang.org/x/text/width"
)

// number is a cell as read with either decimal mark, NaN where it cannot be.
type number struct {
	point, comma float64
	unit         string // a currency, "%" or ""
	plain        bool   // written as programs write numbers
}

var notANumber = number{point: math.NaN(), comma: math.NaN()}

func (n number) valid() bool { return !math.IsNaN(n.point) || !math.IsNaN(n.comma) }

// likeliest is the reading with a decimal point, if there is one.
func (n number) likeliest() float64 {
	if math.IsNaN(n.point) {
		return n.comma
	}
	return n.point
}

func isNumber(cell string) bool { return parseNumber(cell).valid() }

// ParseNumber reads a number that was typed beside a table, such as "$5,000" or
// "12%". Where it reads either way, it has a decimal point.
func ParseNumber(text string) (float64, bool) {
	n := parseNumber(trim(text))
	return n.likeliest(), !math.IsNaN(n.likeliest())
}

// parseNumber reads a trimmed cell. Most cells are plain, and take one pass.
func parseNumber(cell string) number {
	var whole uint64 // the digits without the point
	digits, point, simple := 0, -1, true
	for i := range len(cell) {
		switch c := cell[i]; {
		case isDigit(c):
			whole, digits = whole*10+uint64(c-'0'), digits+1
		case c == '.' && point < 0:
			point = digits
		case c == '-', c == '+':
			simple = simple && i == 0
		case c == 'e', c == 'E':
			simple = false
		default:
			return parseFormatted(cell)
		}
	}
	n := number{comma: math.NaN(), plain: true}
	if simple && 0 < digits && digits <= 15 {
		// Both are exact as floats, so their quotient is rounded correctly.
		if n.point = float64(whole); cell[0] == '-' {
			n.point = -n.point
		}
		if 0 < point && point <= 3 && digits == point+3 && float64(whole) >= math.Pow10(digits-1) {
			n.comma = n.point // the point may set off thousands
		}
		if point >= 0 {
			n.point /= math.Pow10(digits - point)
		}
	} else if n.point = parseFloat(cell); math.IsNaN(n.point) {
		return parseFormatted(cell)
	}
	if point < 0 {
		n.comma = n.point
	}
	return n
}

// parseFloat gives NaN for bad syntax and an infinity for overflow.
func parseFloat(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil && !math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

// typographic maps the variants of signs and thousands marks to ASCII.
var typographic = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")

// parseFormatted reads digits with a sign and a unit around them, such as
// "-$1,200", "1.200,50 €" or "(12)".
func parseFormatted(cell string) number {
	const longest = 400
	if len(cell) > longest || !strings.ContainsFunc(cell, unicode.IsDigit) {
		return notANumber
	}
	if strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII }) {
		cell = typographic.Replace(width.Fold.String(cell))
	}
	start, end := strings.IndexAny(cell, "0123456789"), strings.LastIndexAny(cell, "0123456789")+1
	if start < 0 {
		return notANumber
	}
	if start > 0 && (cell[start-1] == '.' || cell[start-1] == ',') && !isCurrency(strings.Trim(cell[:start], "-+( ")) {
		start-- // ".5", but not "Rs.5"
	}
	sign, unit, ok := readAffixes(cell[:start], cell[end:])
	if !ok {
		return notANumber
	}
	digits := cell[start:end]
	if unit == "%" {
		digits += "e-2"
	}
	return number{point: sign * readDigits(digits, '.', ','), comma: sign * readDigits(digits, ',', '.'), unit: unit}
}

// readAffixes reads what stands before and after the digits: at most one sign and one unit.
func readAffixes(before, after string) (sign float64, unit string, ok bool) {
	const marks = "+-() "
	signs := strings.Map(func(r rune) rune {
		if r == ' ' || !strings.ContainsRune(marks+"|", r) {
			return -1
		}
		return r
	}, before+"|"+after)
	switch signs {
	case "|", "+|":
		sign = 1
	case "-|", "|-", "(|)":
		sign = -1
	default:
		return 0, "", false
	}
	before, after = strings.Trim(before, marks), strings.Trim(after, marks)
	if before != "" && after != "" {
		return 0, "", false
	}
	unit = before + after
	return sign, unit, unit == "" || after == "%" || isCurrency(unit)
}

var currencySign = regexp.MustCompile(`^([A-Z]{0,3}\p{Sc}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|원|円|元)$`)

func isCurrency(unit string) bool {
	if unit == "$" || unit == "€" || currencySign.MatchString(unit) {
		return true
	}
	_, err := currency.ParseISO(unit)
	return err == nil && unit == strings.ToUpper(unit)
}

// readDigits reads an unsigned number with the given decimal mark. Its thousands
// may be grouped by the other mark, by spaces or by apostrophes.
func readDigits(text string, decimal, other byte) float64 {
	plain := make([]byte, 0, 32)
	var mark byte // the one in use for thousands
	at, run := 0, 0
	for ; at < len(text); at++ {
		c := text[at]
		if isDigit(c) {
			plain, run = append(plain, c), run+1
			continue
		}
		if c != other && c != ' ' && c != '\'' {
			break
		}
		first := mark == 0 && 1 <= run && run <= 3 && text[0] != '0'
		later := c == mark && (run == 3 || run == 2 && c == ',') // India writes 12,34,567
		if !first && !later {
			return math.NaN()
		}
		mark, run = c, 0
	}
	rest := text[at:]
	if rest != "" && rest[0] == decimal {
		plain, rest = append(plain, '.'), rest[1:]
	}
	if mark != 0 && run != 3 || strings.TrimLeft(rest, "0123456789eE+-") != "" {
		return math.NaN()
	}
	return parseFloat(string(append(plain, rest...)))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
