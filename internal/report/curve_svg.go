package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/knapwalk/knapwalk/solver"
)

// The picture's size and the edges of its plot, in pixels.
const (
	svgWidth, svgHeight = 720, 440
	plotLeft, plotRight = 96, 684
	plotTop, plotBottom = 48, 380

	mostDots = 60 // more points than this would hide the line
)

// axis maps a range of numbers, widened to round ends, onto pixels.
type axis struct {
	first, step float64
	steps       int
	from, to    float64
}

func newAxis(lo, hi, from, to float64) axis {
	size := max(math.Abs(lo), math.Abs(hi))
	if hi-lo <= 1e-9*size || hi-lo < 1e-300 { // too narrow for its ticks to differ
		margin := max(size/10, 1e-300)
		if size == 0 {
			margin = 1
		}
		lo, hi = lo-margin, hi+margin
	}
	const ticks = 6
	step := math.Pow10(int(math.Floor(math.Log10((hi - lo) / ticks))))
	for _, factor := range []float64{2, 2.5, 2} {
		if step*ticks < hi-lo {
			step *= factor
		}
	}
	first := math.Floor(lo / step)
	return axis{first: first * step, step: step, steps: int(math.Ceil(hi/step) - first), from: from, to: to}
}

func (a axis) pixel(v float64) float64 {
	return a.from + (v-a.first)/(a.step*float64(a.steps))*(a.to-a.from)
}

// ticks yields the place and the label of each.
func (a axis) ticks(yield func(float64, string) bool) {
	for i := range a.steps + 1 {
		v := a.first + float64(i)*a.step
		if !yield(a.pixel(v), roundedSum(v, a.step, 12)) {
			return
		}
	}
}

// curveSVG draws the points that have an objective. It holds no text of the user's.
func curveSVG(w io.Writer, p solver.Problem, points []solver.Vertex) error {
	points = slices.DeleteFunc(slices.Clone(points), func(v solver.Vertex) bool { return math.IsNaN(v.Objective) })
	slices.SortStableFunc(points, func(a, b solver.Vertex) int { return cmp.Compare(a.Budget, b.Budget) })
	out := printer{w: w}
	text := func(x, y float64, anchor, words string) {
		out.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, words)
	}
	title := "Greatest total value at each budget"
	if p.Minimize {
		title = "Least total value at each budget"
	}
	out.printf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" height="%[2]d" role="img" font-family="sans-serif" font-size="13" fill="#333">`,
		svgWidth, svgHeight)
	out.printf(`<title>%s</title>`, title)
	out.printf(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	text(plotLeft, plotTop/2+4, "start", title)
	if len(points) == 0 {
		text(svgWidth/2, svgHeight/2, "middle", "No budget works.")
		out.printf("</svg>")
		return out.err
	}

	first, last := points[0], points[len(points)-1] // the curve is monotone
	x := newAxis(first.Budget, last.Budget, plotLeft, plotRight)
	y := newAxis(min(first.Objective, last.Objective), max(first.Objective, last.Objective), plotBottom, plotTop)
	for at, label := range x.ticks {
		out.printf(`<path d="M%.1f %dV%d" stroke="#e2e2e2"/>`, at, plotTop, plotBottom)
		text(at, plotBottom+20, "middle", label)
	}
	for at, label := range y.ticks {
		out.printf(`<path d="M%d %.1fH%d" stroke="#e2e2e2"/>`, plotLeft, at, plotRight)
		text(plotLeft-8, at+4, "end", label)
	}
	text((plotLeft+plotRight)/2, plotBottom+44, "middle", "budget")

	var line strings.Builder
	for _, v := range points {
		fmt.Fprintf(&line, "%.1f,%.1f ", x.pixel(v.Budget), y.pixel(v.Objective))
		if len(points) <= mostDots {
			out.printf(`<circle cx="%.1f" cy="%.1f" r="3" fill="#1d4ed8"><title>budget %s, value %s</title></circle>`,
				x.pixel(v.Budget), y.pixel(v.Objective), rounded(v.Budget, traceDigits), rounded(v.Objective, traceDigits))
		}
	}
	out.printf(`<polyline points="%s" fill="none" stroke="#1d4ed8" stroke-width="2" stroke-linejoin="round"/>`, strings.TrimSpace(line.String()))
	out.printf("</svg>")
	return out.err
}
