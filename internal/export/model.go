// Package export writes a problem in the formats of general LP solvers.
//
// It keeps to what every reader understands: plain ASCII names, and a count range
// as two rows. The problem must be valid.
package export

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/knapwalk/knapwalk/solver"
)

// constraint is one side of a limit.
type constraint struct {
	name     string
	relation string // "=", "<=" or ">="
	bound    float64
}

func countConstraints(name string, count solver.Count) []constraint {
	lo, hi := count.Bounds()
	if lo == hi {
		return []constraint{{name, "=", lo}}
	}
	var sides []constraint
	if lo > 0 {
		sides = append(sides, constraint{"min_" + name, ">=", lo})
	}
	if !math.IsInf(hi, 1) {
		sides = append(sides, constraint{"max_" + name, "<=", hi})
	}
	return sides
}

// groupConstraints returns those of each group.
func groupConstraints(p solver.Problem) [][]constraint {
	all := make([][]constraint, len(p.Groups))
	for g, group := range p.Groups {
		all[g] = countConstraints(identifier("group", g, group.Name), group.Count)
	}
	return all
}

func variables(p solver.Problem) []string {
	names := make([]string, len(p.Values))
	for j := range names {
		var label string
		if len(p.Names) > 0 {
			label = p.Names[j]
		}
		names[j] = identifier("x", j, label)
	}
	return names
}

// identifier gives, for instance, x4_Cafe_table. The number, from 1, keeps it
// unique and no keyword whatever the label is.
func identifier(prefix string, index int, label string) string {
	const longest = 40
	words := strings.Map(func(r rune) rune {
		switch {
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		case unicode.Is(unicode.Mn, r):
			return -1
		}
		return ' '
	}, norm.NFKD.String(label))
	name := strings.Join(strings.Fields(prefix+strconv.Itoa(index+1)+" "+words), "_")
	return name[:min(len(name), longest)]
}

// number keeps every digit, and drops the sign of zero.
func number(v float64) string {
	if v == 0 {
		return "0"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
