package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

const (
	maxSteps     = 0x1p44  // most steps of a grid in one number
	typingError  = 0x1p-51 // relative error of the ratio of two typed decimals
	exactBelow   = 0x1p52  // sums of integers are exact up to here
	topExponent  = 334     // above that of any valid number, so that scaling loses no bits
	largestLimit = 0x1p900 // stands for a budget that scaling would overflow
)

// A scale converts values, or weights, to the search's units. It depends only on
// their ratios, so that scaling the input by a power of two changes no choice.
type scale struct {
	shift    int     // first multiply by 2^shift
	step     float64 // then divide by this
	onGrid   bool    // the results are integers
	smallest float64 // the least size of a result, other than 0
}

// convert finds the scale of numbers, and converts them to its units.
func convert(numbers []float64) scale {
	largest, smallest := 0.0, math.Inf(1)
	for _, v := range numbers {
		if v = math.Abs(v); v > largest {
			largest = v
		}
		if v < smallest && v > 0 {
			smallest = v
		}
	}
	if largest == 0 {
		return scale{step: 1, onGrid: true, smallest: 1}
	}
	_, exponent := math.Frexp(largest)
	s := scale{shift: topExponent - exponent, step: 1}
	first, second := math.Ldexp(1, s.shift/2), math.Ldexp(1, s.shift-s.shift/2)
	for j, v := range numbers {
		numbers[j] = v * first * second
	}
	smallest, largest = smallest*first*second, largest*first*second
	step := binaryStep(numbers, smallest, largest/maxSteps)
	if step == 0 {
		step = decimalStep(numbers, smallest, largest/maxSteps)
	}
	if step > 0 {
		s.step, s.onGrid = step, true
		for j, v := range numbers {
			numbers[j] = math.RoundToEven(v / step)
		}
	}
	s.smallest = smallest / s.step
	return s
}

// binaryStep returns the exact greatest common divisor of numbers, or 0 if that is below finest.
func binaryStep(numbers []float64, smallest, finest float64) float64 {
	step := smallest
	for _, v := range numbers {
		if step < finest {
			return 0
		}
		if math.FMA(math.RoundToEven(v/step), step, -v) == 0 {
			continue
		}
		for v = math.Abs(v); v != 0; {
			step, v = v, math.Mod(step, v)
		}
	}
	if step < finest {
		return 0
	}
	return step
}

// decimalStep returns a step of which all numbers are multiples but for rounding,
// such as 0.01, or 0 if there is none down to finest.
func decimalStep(numbers []float64, smallest, finest float64) float64 {
	parts, most := 1.0, smallest/finest
	for _, v := range numbers {
		if parts *= denominator(math.Abs(v)/smallest*parts, most/parts); parts == 0 {
			return 0
		}
	}
	return smallest / parts
}

// denominator returns the least d up to most for which d·ratio is an integer but
// for rounding, or 0. It tries the convergents of ratio's continued fraction.
func denominator(ratio, most float64) float64 {
	before, d, rest := 0.0, 1.0, ratio
	for d <= most {
		if math.Abs(math.FMA(d, ratio, -math.RoundToEven(d*ratio))) <= typingError*d*ratio {
			return d
		}
		rest = 1 / (rest - math.Floor(rest))
		before, d = d, math.Floor(rest)*d+before
	}
	return 0
}

// budget converts a budget. On a grid it is rounded down, unless it falls short
// of the next step by rounding alone.
func (s scale) budget(budget, tolerance float64) float64 {
	t := max(-largestLimit, min(math.Ldexp(budget, s.shift)/s.step, largestLimit))
	if !s.onGrid {
		return t
	}
	size := max(math.Abs(t), s.smallest)
	t = math.Floor(t + min(tolerance*size, max(0.25, 4*typingError*size)))
	if budget < 0 {
		return min(t, -1) // the empty choice has no rounding to excuse
	}
	return t
}

// restore converts v back to the caller's units.
func (s scale) restore(v float64) float64 { return math.Ldexp(v*s.step, -s.shift) }

// stride returns the greatest integer that divides the difference in Σ v·x
// between any two choices that meet p's counts, or 1 if all are equal. It is a
// multiple of the grid's step: odd weights in an exact count differ by 2.
func stride(p *grouped.Problem, v []float64) float64 {
	var divisor int64
	first, flexible := make([]int32, len(p.Quotas)), -1 // first holds an item's index plus 1
	for j := 0; j < len(v) && divisor != 1; j++ {
		switch g := p.GroupOf(j); {
		case p.UpperBound(j) == 0 || p.Quotas[g].Hi == 0:
		case first[g] != 0:
			divisor = gcd(divisor, v[j]-v[first[g]-1])
		case p.Quotas[g].Lo == p.Quotas[g].Hi:
			first[g] = int32(j + 1)
		case flexible >= 0:
			divisor = gcd(divisor, v[j]-v[flexible])
		default:
			if flexible = j; p.Total.Lo < p.Total.Hi {
				divisor = gcd(divisor, v[j])
			}
		}
	}
	return float64(max(divisor, 1))
}

func gcd(a int64, integer float64) int64 {
	for b := int64(math.Abs(integer)); b != 0; {
		a, b = b, a%b
	}
	return a
}

// floorTo returns the greatest anchor + k·stride that is at most v.
func floorTo(v, anchor, stride float64) float64 {
	return anchor + math.Floor((v-anchor)/stride)*stride
}

// dot returns Σ v·x and Σ |v·x|.
func dot(v, x []float64) (total, size float64) {
	var s exact.Compensated
	for j, amount := range x {
		term := float64(v[j] * amount)
		s.Add(term)
		size += math.Abs(term)
	}
	return s.Value(), size
}

func sum(x []float64) (total float64) {
	for _, v := range x {
		total += v
	}
	return total
}
