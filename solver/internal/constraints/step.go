package constraints

import "math"

// gridStep returns a step of which all numbers are multiples but for rounding, or 0.
func gridStep(numbers []float64) float64 {
next:
	for scale := 1.0; scale <= 1e6; scale *= 10 {
		step := int64(0)
		for _, v := range numbers {
			v = math.Abs(v) * scale
			steps := math.Round(v)
			if math.Abs(v-steps) > 0x1p-51*v || v > 0x1p44 {
				continue next
			}
			for rest := int64(steps); rest != 0 && step != 1; {
				step, rest = rest, step%rest
			}
		}
		return float64(max(step, 1)) / scale
	}
	return 0
}
