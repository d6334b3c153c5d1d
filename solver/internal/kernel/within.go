package kernel

import "math"

// Within reports whether all numbers are at most limit in size, which no NaN is.
func Within(numbers []float64, limit float64) bool {
	done, sum := sizesVector(numbers)
	if sum <= limit {
		numbers = numbers[done:]
	}
	for _, x := range numbers {
		if valid := math.Abs(x) <= limit; !valid {
			return false
		}
	}
	return true
}
