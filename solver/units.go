package solver

import "math"

// units are the powers of two by which a model's values and weights were scaled
// up. Scaling up is exact, and keeps the products of tiny data from underflowing.
type units struct{ valueShift, weightShift int }

// tiny mirrors MaxMagnitude: ratios and products of numbers between the two are ordinary doubles.
const tiny = 1 / MaxMagnitude

// rescale scales up copies of m's values or weights if all of them are tiny.
func rescale(m *model) units {
	var u units
	m.values, u.valueShift = scaledUp(m.values)
	m.weights, u.weightShift = scaledUp(m.weights)
	if u.weightShift != 0 && !math.IsInf(m.budget, 0) {
		m.budget = max(-unlimited, min(math.Ldexp(m.budget, u.weightShift), unlimited))
	}
	return u
}

func scaledUp(numbers []float64) (_ []float64, shift int) {
	largest := 0.0
	for _, x := range numbers {
		if largest = max(largest, math.Abs(x)); largest >= tiny || math.IsNaN(x) {
			return numbers, 0
		}
	}
	if largest == 0 {
		return numbers, 0
	}
	_, exponent := math.Frexp(largest)
	scaled := make([]float64, len(numbers))
	for j, x := range numbers {
		scaled[j] = math.Ldexp(x, -exponent)
	}
	return scaled, -exponent
}

// restore brings the optimum of a rescaled model back to the original units. It
// fails if the price was out of range when scaled, for it may not be when not.
func (u units) restore(o *optimum) bool {
	if u == (units{}) {
		return true
	}
	if o.onEdge && !isSafePrice(o.budgetPrice) {
		return false
	}
	o.value, o.weight = math.Ldexp(o.value, -u.valueShift), math.Ldexp(o.weight, -u.weightShift)
	o.budgetPrice = saturate(math.Ldexp(o.budgetPrice, u.weightShift-u.valueShift))
	o.countPrice = math.Ldexp(o.countPrice, -u.valueShift)
	return true
}
