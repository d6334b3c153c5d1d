package export

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

var mpsRelations = map[string]string{"=": "E", "<=": "L", ">=": "G"}

// MPS writes p in free MPS. The format can only minimise (GLPK refuses the OBJSENSE
// extension and Clp ignores it), so a problem that maximises has its values negated.
func MPS(w io.Writer, p solver.Problem) error {
	out := bufio.NewWriter(w)
	objective, sign := "value", 1.0
	if !p.Minimize {
		objective, sign = "minus_value", -1
		fmt.Fprintln(out, "* The values are negated: the greatest total value is minus this model's minimum.")
	}
	counts, groups := countConstraints("count", p.Count), groupConstraints(p)
	constraints := slices.Concat([]constraint{{"budget", "<=", p.Budget}}, counts, slices.Concat(groups...))

	fmt.Fprintf(out, "NAME knapwalk FREE\nROWS\n N %s\n", objective)
	for _, c := range constraints {
		fmt.Fprintf(out, " %s %s\n", mpsRelations[c.relation], c.name)
	}
	fmt.Fprintln(out, "COLUMNS")
	if p.WholeItems {
		fmt.Fprintln(out, " whole 'MARKER' 'INTORG'")
	}
	names := variables(p)
	for j, name := range names {
		fmt.Fprintf(out, " %s %s %s budget %s\n", name, objective, number(sign*p.Values[j]), number(p.Weights[j]))
		countsItem := counts
		if len(groups) > 0 {
			countsItem = slices.Concat(counts, groups[p.ItemGroups[j]])
		}
		for _, c := range countsItem {
			fmt.Fprintf(out, " %s %s 1\n", name, c.name)
		}
	}
	if p.WholeItems {
		fmt.Fprintln(out, " whole_end 'MARKER' 'INTEND'")
	}
	fmt.Fprintln(out, "RHS")
	for _, c := range constraints {
		fmt.Fprintf(out, " rhs %s %s\n", c.name, number(c.bound))
	}
	fmt.Fprintln(out, "BOUNDS")
	for j, name := range names {
		fmt.Fprintf(out, " UP bound %s %s\n", name, number(p.UpperBound(j)))
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}
