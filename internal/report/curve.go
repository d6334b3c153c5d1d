package report

import (
	"io"
	"math"

	"github.com/knapwalk/knapwalk/internal/curve"
	"github.com/knapwalk/knapwalk/solver"
)

// Curve prints points of the value curve of p.
func Curve(w io.Writer, format Format, p solver.Problem, a curve.Answer) error {
	points := make([]solver.Vertex, len(a.Budgets))
	for i := range points {
		points[i] = solver.Vertex{Budget: a.Budgets[i], Objective: a.Objectives[i], Price: a.Prices[i]}
	}
	switch format {
	case JSON:
		return writeJSON(w, a.Proto())
	case SVG:
		return curveSVG(w, p, points)
	case Table:
		return curveTable(w, points)
	}
	out := newRecords(w, format, []field{{"budget", numberField}, {"objective", numberField}, {"price", numberField}})
	for _, v := range points {
		out.add(computedCell(v.Budget, 0), computedCell(v.Objective, 0), computedCell(v.Price, 0))
	}
	return out.close()
}

func curveTable(w io.Writer, points []solver.Vertex) error {
	if len(points) == 0 {
		return nil
	}
	out := printer{w: w}
	out.printf("The best total value at each budget. The price is the slope of the curve from there.")
	out.table([]column{{title: "budget"}, {title: "value"}, {title: "price"}}, len(points), func(i int) []string {
		v := points[i]
		if math.IsNaN(v.Objective) {
			return []string{rounded(v.Budget, answerDigits), "infeasible", ""}
		}
		return []string{rounded(v.Budget, answerDigits), rounded(v.Objective, answerDigits), rounded(v.Price, 6)}
	})
	return out.err
}
