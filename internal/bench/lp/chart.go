package main

import (
	"bytes"
	"fmt"
	"math"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
)

// drawChart plots seconds against n on logarithmic axes, from 10² to 10⁷ items and 1 µs to 10 s.
func drawChart(rows []sizeRow) []byte {
	const left, right, top, bottom = 70, 570, 45, 325
	x := func(exponent int) int { return left + (exponent-2)*(right-left)/5 }
	y := func(seconds float64) float64 { return bottom - (math.Log10(seconds)+6)*(bottom-top)/7 }

	var b bytes.Buffer
	text := func(x int, y float64, anchor, colour, words string) {
		fmt.Fprintf(&b, "<text x='%d' y='%.0f' text-anchor='%s' fill='%s'>%s</text>\n", x, y, anchor, colour, words)
	}
	fmt.Fprintln(&b, "<svg xmlns='http://www.w3.org/2000/svg' width='670' height='380' font-family='sans-serif' font-size='13'>")
	fmt.Fprintln(&b, "<rect width='670' height='380' fill='#fff'/>")
	text(left, 24, "start", "#222", "Time to solve a uniform problem")
	for exponent := -6; exponent <= 1; exponent++ {
		seconds := math.Pow10(exponent)
		fmt.Fprintf(&b, "<path d='M%d %.0fH%d' stroke='#ddd'/>\n", left, y(seconds), right)
		text(left-8, y(seconds)+4, "end", "#555", measure.Duration(seconds))
	}
	for _, row := range rows {
		text(x(row.exponent), bottom+20, "middle", "#555", power(row.exponent))
	}
	text((left+right)/2, bottom+42, "middle", "#555", "items")
	for _, series := range []struct {
		name, colour, dashes string
		seconds              func(sizeRow) float64
	}{
		{"Clp", "#b45309", "6 4", func(row sizeRow) float64 { return row.clp }},
		{"Knapwalk", "#1d4ed8", "none", func(row sizeRow) float64 { return row.ours }},
	} {
		points := ""
		for _, row := range rows { // largest first
			if seconds := series.seconds(row); seconds > 0 {
				if points == "" {
					text(x(row.exponent)+10, y(seconds)+4, "start", series.colour, series.name)
				}
				points += fmt.Sprintf("%d,%.1f ", x(row.exponent), y(seconds))
				fmt.Fprintf(&b, "<circle cx='%d' cy='%.1f' r='3.5' fill='%s'/>\n", x(row.exponent), y(seconds), series.colour)
			}
		}
		fmt.Fprintf(&b, "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>\n", points, series.colour, series.dashes)
	}
	fmt.Fprintln(&b, "</svg>")
	return b.Bytes()
}
