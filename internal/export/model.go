// Package export writes a problem in the formats of general LP solvers.
//
// It keeps to what every reader understands: plain ASCII names, and a range
// as two rows. The problem must be valid.
package export

import (
	"cmp"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/knapwalk/knapwalk/solver"
)

// row limits the total of some terms from one side, from both, or not at all.
type row struct {
	items        []int     // nil means all
	coefficients []float64 // nil means 1 for each
	sides        []side
}

type side struct {
	name     string
	relation string // "=", "<=" or ">="
	bound    float64
}

// terms yields each item of r, out of n, with its coefficient.
func (r row) terms(n int) iter.Seq2[int, float64] {
	if r.items != nil {
		n = len(r.items)
	}
	return func(yield func(int, float64) bool) {
		for at := range n {
			j, coefficient := at, 1.0
			if r.items != nil {
				j = r.items[at]
			}
			if len(r.coefficients) > 0 {
				coefficient = r.coefficients[at]
			}
			if !yield(j, coefficient) {
				return
			}
		}
	}
}

func sidesOf(name string, lo, hi float64) (sides []side) {
	if lo == hi {
		return []side{{name, "=", lo}}
	}
	if !math.IsInf(lo, -1) {
		sides = append(sides, side{"min_" + name, ">=", lo})
	}
	if !math.IsInf(hi, 1) {
		sides = append(sides, side{"max_" + name, "<=", hi})
	}
	return sides
}

func countSides(name string, count solver.Count) []side {
	lo, hi := count.Bounds()
	if lo == 0 && hi > 0 {
		lo = math.Inf(-1)
	}
	return sidesOf(name, lo, hi)
}

// rows returns the budget, the count, the groups' counts and the constraints.
func rows(p solver.Problem) (all []row) {
	if len(p.Weights) > 0 {
		all = append(all, row{coefficients: p.Weights, sides: []side{{"budget", "<=", p.Budget}}})
	}
	all = append(all, row{sides: countSides("count", p.Count)})
	first := len(all)
	for g, group := range p.Groups {
		all = append(all, row{items: []int{}, sides: countSides(identifier("group", g, group.Name), group.Count)})
	}
	for j, g := range p.ItemGroups {
		all[first+g].items = append(all[first+g].items, j)
	}
	for i, c := range p.Constraints {
		lo, hi := cmp.Or(c.Min, new(math.Inf(-1))), cmp.Or(c.Max, new(math.Inf(1)))
		r := row{coefficients: c.Coefficients, sides: sidesOf(identifier("rule", i, c.Name), *lo, *hi)}
		if len(c.Items) > 0 {
			r.items = c.Items
		}
		all = append(all, r)
	}
	return all
}

// bounds returns an item's, with unlimited for the upper bound that stands for none.
func bounds(p solver.Problem, j int) (lo, hi float64, unlimited bool) {
	if len(p.LowerBounds) > 0 {
		lo = p.LowerBounds[j]
	}
	return lo, p.UpperBound(j), p.UpperBound(j) == solver.MaxMagnitude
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
