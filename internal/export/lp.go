package export

import (
	"bufio"
	"fmt"
	"io"

	"github.com/knapwalk/knapwalk/solver"
)

// LP writes p in the CPLEX LP format. Each term has its own line, since readers limit a line's length.
func LP(w io.Writer, p solver.Problem) error {
	out := bufio.NewWriter(w)
	names := variables(p)
	sum := func(title string, r row) {
		fmt.Fprintf(out, " %s:\n", title)
		if r.items != nil && len(r.items) == 0 { // a row needs a term
			fmt.Fprintf(out, "  + 0 %s\n", names[0])
		}
		for j, v := range r.terms(len(names)) {
			switch {
			case len(r.coefficients) == 0:
				fmt.Fprintf(out, "  + %s\n", names[j])
			case v < 0:
				fmt.Fprintf(out, "  - %s %s\n", number(-v), names[j])
			default:
				fmt.Fprintf(out, "  + %s %s\n", number(v), names[j])
			}
		}
	}

	if p.Minimize {
		fmt.Fprintln(out, "Minimize")
	} else {
		fmt.Fprintln(out, "Maximize")
	}
	sum("value", row{coefficients: p.Values})
	fmt.Fprintln(out, "Subject To")
	for _, r := range rows(p) {
		for _, s := range r.sides {
			sum(s.name, r)
			fmt.Fprintf(out, "  %s %s\n", s.relation, number(s.bound))
		}
	}
	fmt.Fprintln(out, "Bounds")
	for j, name := range names {
		if lo, hi, unlimited := bounds(p, j); unlimited {
			fmt.Fprintf(out, " %s >= %s\n", name, number(lo))
		} else {
			fmt.Fprintf(out, " %s <= %s <= %s\n", number(lo), name, number(hi))
		}
	}
	if p.WholeItems {
		fmt.Fprintln(out, "Generals")
		for _, name := range names {
			fmt.Fprintf(out, " %s\n", name)
		}
	}
	fmt.Fprintln(out, "End")
	return out.Flush()
}
