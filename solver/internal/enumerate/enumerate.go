// Package enumerate gives tests small random problems with groups, and their
// answers by trying every choice in integer and rational arithmetic.
package enumerate

import (
	"math/big"
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver"
)

// Random returns a problem of up to n items in which every number is an integer.
// Its values and weights are at most spread in size, so a small spread gives ties.
func Random(r *rand.Rand, n, spread, maxBound int) solver.Problem {
	p := solver.Problem{Minimize: r.IntN(4) == 0}
	signed, kind, bounded, groups := r.IntN(3) == 0, r.IntN(5), r.IntN(2) == 0, r.IntN(5)
	draw := func() float64 {
		if signed {
			return float64(r.IntN(2*spread+1) - spread)
		}
		return float64(r.IntN(spread + 1))
	}
	capacity, total := make([]int, groups+1), 0
	for range 1 + r.IntN(n) {
		q, a, u, g := draw(), draw(), 1, r.IntN(max(groups, 1))
		switch kind {
		case 0:
			q = a + float64(spread/5*(1+g%2))
		case 1:
			q = a + float64(r.IntN(2))
		}
		if p.Minimize && kind < 3 {
			q = -q
		}
		p.Values, p.Weights = append(p.Values, q), append(p.Weights, a)
		if bounded {
			u = r.IntN(maxBound + 1)
			p.UpperBounds = append(p.UpperBounds, float64(u))
		}
		if groups > 0 {
			p.ItemGroups = append(p.ItemGroups, g)
		}
		capacity[g], total = capacity[g]+u, total+u
		p.Budget += a * float64(r.IntN(u+1))
	}
	p.Budget += float64(r.IntN(spread+1) - spread/2)
	for g := range groups {
		p.Groups = append(p.Groups, solver.Group{Count: randomCount(r, capacity[g])})
	}
	if p.Count = randomCount(r, total); !p.Count.IsSet() && groups == 0 {
		p.Count = solver.AtLeast(0)
	}
	return p
}

func randomCount(r *rand.Rand, capacity int) solver.Count {
	lo, width := float64((r.IntN(capacity+1)+r.IntN(capacity+1))/2), float64(r.IntN(capacity/2+2))
	if r.IntN(40) == 0 {
		lo = float64(capacity + 1)
	}
	return []solver.Count{
		{}, solver.Exactly(lo), solver.AtMost(lo + 1), solver.AtLeast(lo), solver.Between(max(lo-width, 0), lo+width),
	}[r.IntN(5)]
}

// Choices maps each weight that a choice of whole items can have within the
// counts to the best value of such a choice, negated when minimising.
type Choices map[int64]int64

// All returns the Choices of p, whose numbers are integers. It merges partial
// choices of equal counts and weight, and discards nothing else.
func All(p solver.Problem) Choices {
	type key struct{ total, inGroup, weight int64 }
	keep := func(m map[key]int64, k key, value int64) {
		if old, ok := m[k]; !ok || value > old {
			m[k] = value
		}
	}
	meets := func(c solver.Count, amount int64) bool {
		lo, hi := c.Bounds()
		return lo <= float64(amount) && float64(amount) <= hi
	}
	states := map[key]int64{{}: 0}
	for g := range max(len(p.Groups), 1) {
		for j, q := range p.Values {
			if len(p.Groups) > 0 && p.ItemGroups[j] != g {
				continue
			}
			u, next := int64(1), map[key]int64{}
			if len(p.UpperBounds) > 0 {
				u = int64(p.UpperBounds[j])
			}
			if p.Minimize {
				q = -q
			}
			for k, value := range states {
				for x := range u + 1 {
					keep(next, key{k.total + x, k.inGroup + x, k.weight + x*int64(p.Weights[j])}, value+x*int64(q))
				}
			}
			states = next
		}
		next := map[key]int64{}
		for k, value := range states {
			if len(p.Groups) == 0 || meets(p.Groups[g].Count, k.inGroup) {
				keep(next, key{k.total, 0, k.weight}, value)
			}
		}
		states = next
	}
	choices := Choices{}
	for k, value := range states {
		if old, ok := choices[k.weight]; meets(p.Count, k.total) && (!ok || value > old) {
			choices[k.weight] = value
		}
	}
	return choices
}

// Best returns the best value of a choice within the budget, or nil if none fits.
func (c Choices) Best(budget float64) *big.Rat {
	var best *big.Rat
	for weight, value := range c {
		if v := big.NewRat(value, 1); float64(weight) <= budget && (best == nil || v.Cmp(best) > 0) {
			best = v
		}
	}
	return best
}

// BestMixture is Best for the LP. With integer counts and bounds the corners of
// its region without the budget are whole, so its optimum mixes two whole choices.
func (c Choices) BestMixture(budget float64) *big.Rat {
	best, t := c.Best(budget), int64(budget)
	for w1, v1 := range c {
		for w2, v2 := range c {
			if w1 > t || w2 <= t || v2 <= v1 {
				continue
			}
			if v := big.NewRat(v1*(w2-t)+v2*(t-w1), w2-w1); v.Cmp(best) > 0 {
				best = v
			}
		}
	}
	return best
}

// Scaled returns p with its values, and its weights and budget, passed through the functions.
func Scaled(p solver.Problem, value, weight func(float64) float64) solver.Problem {
	values, weights := make([]float64, len(p.Values)), make([]float64, len(p.Values))
	for j := range values {
		values[j], weights[j] = value(p.Values[j]), weight(p.Weights[j])
	}
	p.Values, p.Weights, p.Budget = values, weights, weight(p.Budget)
	return p
}
