package export

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/knapwalk/knapwalk/solver"
)

// LP writes p in the CPLEX LP format. Each term has its own line, since readers limit a line's length.
func LP(w io.Writer, p solver.Problem) error {
	out := bufio.NewWriter(w)
	names := variables(p)
	sum := func(title string, coefficients []float64) {
		fmt.Fprintf(out, " %s:\n", title)
		for j, v := range coefficients {
			sign := "+"
			if v < 0 {
				sign = "-"
			}
			fmt.Fprintf(out, "  %s %s %s\n", sign, number(math.Abs(v)), names[j])
		}
	}

	if p.Minimize {
		fmt.Fprintln(out, "Minimize")
	} else {
		fmt.Fprintln(out, "Maximize")
	}
	sum("value", p.Values)
	fmt.Fprintln(out, "Subject To")
	sum("budget", p.Weights)
	fmt.Fprintf(out, "  <= %s\n", number(p.Budget))
	writeCounts(out, countConstraints("count", p.Count), names)
	members := make([][]string, len(p.Groups))
	for j, g := range p.ItemGroups {
		members[g] = append(members[g], names[j])
	}
	for g, counts := range groupConstraints(p) {
		if len(members[g]) == 0 {
			members[g] = []string{"0 " + names[0]} // a row needs a term
		}
		writeCounts(out, counts, members[g])
	}
	fmt.Fprintln(out, "Bounds")
	for j, name := range names {
		fmt.Fprintf(out, " 0 <= %s <= %s\n", name, number(p.UpperBound(j)))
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

func writeCounts(out io.Writer, counts []constraint, names []string) {
	for _, c := range counts {
		fmt.Fprintf(out, " %s:\n", c.name)
		for _, name := range names {
			fmt.Fprintf(out, "  + %s\n", name)
		}
		fmt.Fprintf(out, "  %s %s\n", c.relation, number(c.bound))
	}
}
