package solver_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// rationalLP answers a small problem in exact arithmetic, through its dual.
type rationalLP struct {
	q, a, u []*big.Rat // q is to be maximised
	lo, hi  *big.Rat
}

func ratOf(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func floatOf(x *big.Rat) float64 { f, _ := x.Float64(); return f }

func newRationalLP(p solver.Problem) *rationalLP {
	lo, hi := p.Count.Bounds()
	r := &rationalLP{lo: ratOf(lo), hi: ratOf(min(hi, 1e300))}
	for j, q := range p.Values {
		if p.Minimize {
			q = -q
		}
		r.q, r.a, r.u = append(r.q, ratOf(q)), append(r.a, ratOf(p.Weights[j])), append(r.u, ratOf(p.UpperBound(j)))
	}
	return r
}

// greatest returns the most that Σ (valueScale·q − price·a)·x can be under the count alone.
func (r *rationalLP) greatest(valueScale, price *big.Rat) *big.Rat {
	type scored struct{ score, bound *big.Rat }
	var items []scored
	for j := range r.q {
		s := new(big.Rat).Mul(valueScale, r.q[j])
		items = append(items, scored{s.Sub(s, new(big.Rat).Mul(price, r.a[j])), r.u[j]})
	}
	slices.SortFunc(items, func(x, y scored) int { return y.score.Cmp(x.score) })
	total, count := new(big.Rat), new(big.Rat)
	for _, it := range items {
		target := r.lo
		if it.score.Sign() > 0 {
			target = r.hi
		}
		x := new(big.Rat).Sub(target, count)
		if x.Cmp(it.bound) > 0 {
			x.Set(it.bound)
		}
		if x.Sign() > 0 {
			count.Add(count, x)
			total.Add(total, x.Mul(x, it.score))
		}
	}
	return total
}

func (r *rationalLP) lightest() *big.Rat {
	return new(big.Rat).Neg(r.greatest(new(big.Rat), big.NewRat(1, 1)))
}

// valueAt returns z(budget) for a budget no less than the lightest choice: the
// least dual value over the prices at which two items, or one and the origin, tie.
func (r *rationalLP) valueAt(budget *big.Rat) *big.Rat {
	one := big.NewRat(1, 1)
	best := r.greatest(one, new(big.Rat))
	q, a := append(slices.Clone(r.q), new(big.Rat)), append(slices.Clone(r.a), new(big.Rat))
	for i := range q {
		for j := range q {
			if q[j].Cmp(q[i]) > 0 && a[j].Cmp(a[i]) > 0 {
				price := new(big.Rat).Sub(q[j], q[i])
				price.Quo(price, new(big.Rat).Sub(a[j], a[i]))
				dual := new(big.Rat).Mul(price, budget)
				if dual.Add(dual, r.greatest(one, price)); dual.Cmp(best) < 0 {
					best = dual
				}
			}
		}
	}
	return best
}

// tiedProblem draws a problem full of twins, equal weights and collinear items.
func tiedProblem(rng *rand.Rand, n int) solver.Problem {
	pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
	span, shape := int(pick(2, 3, 5, 12, 1000)), rng.IntN(6)
	valueUnit, weightUnit := pick(1, 1, 0.1, 1e-90, 1e9), pick(1, 1, 0.1, 1e-12, 1e90)
	offset := pick(0, 0, 1, -float64(span/2))
	p := solver.Problem{Minimize: rng.IntN(4) == 0}
	for range n {
		a, q := float64(rng.IntN(span))+offset, float64(rng.IntN(span))+offset
		switch {
		case shape == 0 || shape == 1 && rng.IntN(3) > 0:
			q = a/3 + 1
		case shape == 2:
			q, a = q+rng.Float64(), a+rng.Float64()
		case shape == 3:
			q = 2*a + float64(rng.IntN(2))
		}
		if p.Minimize {
			q = -q
		}
		p.Values, p.Weights = append(p.Values, q*valueUnit), append(p.Weights, a*weightUnit)
	}
	total := float64(n)
	if rng.IntN(3) == 0 {
		total = 0
		for j := range n {
			p.UpperBounds = append(p.UpperBounds, pick(0, 0.1, 0.3, 0.5, 1, 2, 7))
			total += p.UpperBounds[j]
		}
	}
	count := func() float64 { return math.Floor(rng.Float64()*(total+1)) + pick(0, 0, 0.5, 0.6) }
	lo, hi := count(), count()
	counts := []solver.Count{solver.Exactly(lo), solver.AtMost(hi), solver.AtLeast(min(lo, hi)), solver.Between(min(lo, hi), max(lo, hi))}
	p.Count = counts[max(rng.IntN(7)-3, 0)]
	p.Budget = math.Round(2*lo*(offset+0.8*rng.Float64()*float64(span))) / 2 * weightUnit
	return p
}

// wildProblem draws numbers from the whole range that is allowed.
func wildProblem(rng *rand.Rand, n int) solver.Problem {
	number := func() float64 {
		sizes := []float64{0, 5e-324, 1e-310, 1e-200, 1e-50, 1e-17, 1, 1, 1, 1e10, 1e17, 1e50, 2e99}
		return sizes[rng.IntN(len(sizes))] * float64(rng.IntN(7)-2)
	}
	p := solver.Problem{Minimize: rng.IntN(2) == 0, Budget: number()}
	bounded := rng.IntN(2) == 0
	for range n {
		p.Values, p.Weights = append(p.Values, number()), append(p.Weights, number())
		if bounded {
			p.UpperBounds = append(p.UpperBounds, math.Abs(number()))
		}
	}
	x, y := math.Abs(number()), float64(rng.IntN(2*n))/2
	p.Count = []solver.Count{solver.Exactly(x), solver.Exactly(y), solver.AtMost(x), solver.AtLeast(x), solver.Between(min(x, y), max(x, y))}[rng.IntN(5)]
	return p
}
