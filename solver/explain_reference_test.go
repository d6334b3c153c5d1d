package solver_test

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// typedProblem draws a small problem full of ties, whose numbers are short decimals.
func typedProblem(rng *rand.Rand, n int) solver.Problem {
	pick := func(options ...int) int { return options[rng.IntN(len(options))] }
	span, shape := pick(2, 3, 5, 12), rng.IntN(5)
	offset, valueUnit, weightUnit := pick(0, 1, 1, -span/2, -span), float64(pick(1, 10)), float64(pick(1, 10))
	slope, intercept := pick(0, 1, 1, 3), pick(0, 0, 1, -2)
	p := solver.Problem{Minimize: rng.IntN(3) == 0}
	bounded, tenths := rng.IntN(3) == 0, 0
	for range n {
		a, q, u := rng.IntN(span)+offset, rng.IntN(span)+offset, 10
		if shape < 3 && rng.IntN(4) >= shape {
			q = slope*a + intercept
		}
		if p.Minimize {
			q = -q
		}
		p.Values, p.Weights = append(p.Values, float64(q)/valueUnit), append(p.Weights, float64(a)/weightUnit)
		if bounded {
			u = pick(0, 1, 3, 5, 10, 10, 20)
			p.UpperBounds = append(p.UpperBounds, float64(u)/10)
		}
		tenths += u
	}
	count := func() float64 { return float64(rng.IntN(tenths/10+1)*10+pick(0, 0, 0, 5, 6)) / 10 }
	x, y := count(), count()
	lo, hi := min(x, y), max(x, y)
	p.Count = []solver.Count{solver.Exactly(x), solver.AtMost(x), solver.AtLeast(lo), solver.Between(lo, hi)}[pick(0, 0, 0, 1, 2, 3)]
	p.Budget = math.Round(2*x*(float64(offset)+rng.Float64()*float64(span))) / (2 * weightUnit)
	return p
}

// typed returns the decimal that x was typed as.
func typed(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(fmt.Sprintf("%.12g", x))
	return r
}

func ratSum(x, y *big.Rat) *big.Rat     { return new(big.Rat).Add(x, y) }
func ratGap(x, y *big.Rat) *big.Rat     { return new(big.Rat).Sub(x, y) }
func ratProduct(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func ratRatio(x, y *big.Rat) *big.Rat   { return new(big.Rat).Quo(x, y) }

// enumeration lists the vertices of a typed problem in rational arithmetic.
type enumeration struct {
	a, u     []*big.Rat
	budget   *big.Rat
	lo, hi   *big.Rat
	vertices map[string][]*big.Rat
}

// allVertices returns the amounts of every basic solution of p.
func allVertices(p solver.Problem) [][]*big.Rat {
	lo, hi := p.Count.Bounds()
	e := enumeration{budget: typed(p.Budget), lo: typed(lo), hi: typed(min(hi, 1000)), vertices: map[string][]*big.Rat{}}
	for j, a := range p.Weights {
		e.a, e.u = append(e.a, typed(a)), append(e.u, typed(p.UpperBound(j)))
	}
	e.assign(nil, nil, new(big.Rat), new(big.Rat))
	return slices.Collect(maps.Values(e.vertices))
}

// optimalVertices returns the amounts of every basic optimum of p.
func optimalVertices(p solver.Problem) (optima [][]float64) {
	var best *big.Rat
	for _, x := range allVertices(p) {
		value, amounts := new(big.Rat), make([]float64, len(x))
		for j := range x {
			value, amounts[j] = ratSum(value, ratProduct(typed(p.Values[j]), x[j])), floatOf(x[j])
		}
		if p.Minimize {
			value.Neg(value)
		}
		if best == nil || value.Cmp(best) > 0 {
			best, optima = value, nil
		}
		if value.Cmp(best) == 0 {
			optima = append(optima, amounts)
		}
	}
	return optima
}

// assign makes each further item empty, full or, up to twice, free.
func (e *enumeration) assign(x []*big.Rat, free []int, count, weight *big.Rat) {
	if j := len(x); j < len(e.a) {
		e.assign(append(x, new(big.Rat)), free, count, weight)
		e.assign(append(x, e.u[j]), free, ratSum(count, e.u[j]), ratSum(weight, ratProduct(e.a[j], e.u[j])))
		if len(free) < 2 {
			e.assign(append(x, nil), append(free, j), count, weight)
		}
		return
	}
	// Each free item needs a limit that binds.
	left := ratGap(e.budget, weight)
	for _, total := range []*big.Rat{e.lo, e.hi} {
		switch rest := ratGap(total, count); len(free) {
		case 0:
			e.keep(x, free, count, weight)
		case 1:
			e.keep(x, free, count, weight, rest)
			if a := e.a[free[0]]; a.Sign() != 0 {
				e.keep(x, free, count, weight, ratRatio(left, a))
			}
		case 2:
			if a, b := e.a[free[0]], e.a[free[1]]; a.Cmp(b) != 0 {
				second := ratRatio(ratGap(left, ratProduct(a, rest)), ratGap(b, a))
				e.keep(x, free, count, weight, ratGap(rest, second), second)
			}
		}
	}
}

// keep records a vertex if it is feasible.
func (e *enumeration) keep(x []*big.Rat, free []int, count, weight *big.Rat, amounts ...*big.Rat) {
	x = slices.Clone(x)
	for k, j := range free {
		if x[j] = amounts[k]; x[j].Sign() < 0 || x[j].Cmp(e.u[j]) > 0 {
			return
		}
		count, weight = ratSum(count, x[j]), ratSum(weight, ratProduct(e.a[j], x[j]))
	}
	if count.Cmp(e.lo) >= 0 && count.Cmp(e.hi) <= 0 && weight.Cmp(e.budget) <= 0 {
		e.vertices[fmt.Sprint(x)] = x
	}
}
