package solver_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
	"github.com/knapwalk/knapwalk/solver/internal/enumerate"
)

// randomConstrained returns a small problem of integers whose constraints are of every
// kind: short and full, one-sided and equal, repeated, contradictory and empty of effect.
// Each value and coefficient is multiplied by a power of ten of up to so many digits.
func randomConstrained(r *rand.Rand, n, maxBound, digits int) solver.Problem {
	p := enumerate.Random(r, n, []int{3, 10, 100}[r.IntN(3)], maxBound)
	n = len(p.Values)
	for j := range p.Values {
		p.Values[j] *= math.Pow10(r.IntN(digits))
	}
	if r.IntN(6) == 0 {
		p.Weights, p.Budget = nil, 0
	}
	if r.IntN(3) == 0 {
		p.Count = solver.Count{}
	}
	point := make([]float64, n) // most constraints hold here
	for j := range point {
		point[j] = float64(r.IntN(int(p.UpperBound(j)) + 1))
	}
	if r.IntN(4) == 0 {
		for _, x := range point {
			p.LowerBounds = append(p.LowerBounds, x*float64(r.IntN(5)/4))
		}
	}
	for i := range 1 + r.IntN(5) {
		var c solver.Constraint
		if r.IntN(2) == 0 {
			c.Items = r.Perm(n)[:1+r.IntN(n)]
		}
		for range cmp.Or(len(c.Items), n) * min(r.IntN(3), 1) {
			c.Coefficients = append(c.Coefficients, float64(r.IntN(13)-3)*math.Pow10(r.IntN(digits)))
		}
		if i > 0 && r.IntN(4) == 0 {
			c = p.Constraints[r.IntN(i)]
		}
		total := totalOf(c, point) + float64(r.IntN(8)/7*(r.IntN(9)-4))
		c.Min, c.Max = new(total-float64(r.IntN(3))), new(total+float64(r.IntN(3)))
		switch r.IntN(5) {
		case 0:
			c.Min = c.Max
		case 1:
			c.Max = nil
		case 2, 3:
			c.Min = nil
		}
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

func totalOf(c solver.Constraint, x []float64) (total float64) {
	for k := range cmp.Or(len(c.Items), len(x)) {
		j, a := k, 1.0
		if len(c.Items) > 0 {
			j = c.Items[k]
		}
		if len(c.Coefficients) > 0 {
			a = c.Coefficients[k]
		}
		total += a * x[j]
	}
	return total
}

// restated returns p with each constraint, its values and its weights in other units, and
// so with the same answers. unit draws a divisor; the one of the values is returned.
func restated(p solver.Problem, unit func() float64) (solver.Problem, float64) {
	divide := func(numbers []float64, by float64) []float64 {
		numbers = slices.Clone(numbers)
		for j := range numbers {
			numbers[j] /= by
		}
		return numbers
	}
	valueUnit, weightUnit := unit(), unit()
	p.Values, p.Weights, p.Budget = divide(p.Values, valueUnit), divide(p.Weights, weightUnit), p.Budget/weightUnit
	p.Constraints = slices.Clone(p.Constraints)
	for i := range p.Constraints {
		c, by := &p.Constraints[i], unit()
		if len(c.Coefficients) == 0 {
			c.Coefficients = slices.Repeat([]float64{1}, cmp.Or(len(c.Items), len(p.Values)))
		}
		c.Coefficients = divide(c.Coefficients, by)
		for _, end := range []**float64{&c.Min, &c.Max} {
			if *end != nil {
				*end = new(**end / by)
			}
		}
	}
	return p, valueUnit
}

// A listing is a choice of whole items with its objective.
type listing struct {
	amounts   []float64
	objective float64
}

// allChoices tries every choice of whole items of p, whose numbers are integers, and returns the feasible ones, best first.
func allChoices(p solver.Problem) (all []listing) {
	x := make([]float64, len(p.Values))
	_, most := p.Count.Bounds()
	var try func(j int, count float64)
	try = func(j int, count float64) {
		if j == len(x) {
			if isFeasible(p, x) {
				all = append(all, listing{slices.Clone(x), totalOf(solver.Constraint{Coefficients: p.Values}, x)})
			}
			return
		}
		if x[j] = 0; len(p.LowerBounds) > 0 {
			x[j] = p.LowerBounds[j]
		}
		for ; x[j] <= min(p.UpperBound(j), most-count); x[j]++ {
			try(j+1, count+x[j])
		}
	}
	try(0, 0)
	slices.SortStableFunc(all, func(a, b listing) int {
		if p.Minimize {
			a, b = b, a
		}
		return cmp.Compare(b.objective, a.objective)
	})
	return all
}

func isFeasible(p solver.Problem, x []float64) bool {
	meets := func(c solver.Count, total float64) bool {
		lo, hi := c.Bounds()
		return lo <= total && total <= hi
	}
	if !meets(p.Count, totalOf(solver.Constraint{}, x)) || len(p.Weights) > 0 && totalOf(solver.Constraint{Coefficients: p.Weights}, x) > p.Budget {
		return false
	}
	for g, group := range p.Groups {
		total := 0.0
		for j, own := range p.ItemGroups {
			if own == g {
				total += x[j]
			}
		}
		if !meets(group.Count, total) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Constraints, func(c solver.Constraint) bool {
		total := totalOf(c, x)
		return c.Min != nil && total < *c.Min || c.Max != nil && total > *c.Max
	})
}

// leftOut returns how many items of earlier are not in x.
func leftOut(earlier, x []float64) (count int) {
	for j := range x {
		if earlier[j] > x[j] {
			count++
		}
	}
	return count
}

// onlyConstraints returns p with the constraints of the given indices, and one that always holds.
func onlyConstraints(p solver.Problem, indices []int) solver.Problem {
	kept := []solver.Constraint{{Min: new(0.0)}}
	for _, i := range indices {
		kept = append(kept, p.Constraints[i])
	}
	p.Constraints = kept
	return p
}

func isNear(got, want float64) bool { return math.Abs(got-want) <= 1e-9*max(1, math.Abs(want)) }
