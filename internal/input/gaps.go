package input

import (
	"cmp"
	"strings"
	"unicode"
)

// gaps collects the cells that should hold a number and do not. Leaving out their
// rows is a remedy only if none of those rows looks like a good item.
type gaps struct {
	harmless, harmful *Error // the first of each
}

// add takes an error of [numberColumn.add], whose remedy says which it is.
func (g *gaps) add(e *Error) {
	first := &g.harmful
	if e.Remedy == SkipIncomplete {
		first = &g.harmless
	}
	if *first == nil || e.Row < (*first).Row {
		*first = new(*e)
	}
}

func (g *gaps) first() *Error { return cmp.Or(g.harmful, g.harmless) }

// meantAsNumber reports whether a cell that is no number was probably meant as
// one, like "12 kg" or "ca. 5", as against "n/a" or a footnote.
func meantAsNumber(cell string) bool {
	const longestPrefix = len("approx. ")
	at := strings.IndexFunc(cell, unicode.IsDigit)
	return at >= 0 && at <= longestPrefix && !isMissing(cell) && (at == 0 || strings.Count(cell, " ") <= 2)
}

// isMissing recognises the usual ways to write that a cell has no value.
func isMissing(cell string) bool {
	if len(cell) > len("#div/0!") {
		return false
	}
	switch strings.ToLower(cell) {
	case "", "-", "–", "—", "?", "na", "n/a", "nan", "null", "none", "tbd", "#n/a", "#div/0!", "#value!", "#ref!":
		return true
	}
	return false
}
