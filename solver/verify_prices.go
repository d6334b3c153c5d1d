package solver

import (
	"fmt"
	"math"
	"math/big"
)

// verifyPrices checks that the prices of s prove a feasible choice optimal.
//
// With reduced costs d = q − λa − μ, no choice is worth more than the dual value
// λT + μr + Σ u·max(d, 0). Its excess over the objective is summed here term by
// term, none of which is negative, so that nothing can cancel.
func verifyPrices(p *Problem, s *Solution, c *choice) error {
	sign := 1.0
	if p.Minimize {
		sign = -1
	}
	lambda, mu := sign*s.BudgetPrice, sign*s.CountPrice
	if valid := lambda >= 0 && lambda <= math.MaxFloat64 && math.Abs(mu) <= math.MaxFloat64; !valid {
		return fmt.Errorf("the budget price %v or the count price %v is impossible", s.BudgetPrice, s.CountPrice)
	}
	count := c.count.total()
	magnitude := c.value.gross + lambda*c.weight.gross + math.Abs(mu)*count
	// The prices are rounded, so a reduced cost this small relative to its parts is 0.
	rounding := Tolerance * math.Abs(mu)
	if count > 0 {
		rounding = Tolerance * magnitude / count
	}
	gap := lambda * max(p.Budget-c.weight.total()-c.weight.play(), 0)
	lo, hi := p.Count.Bounds()
	if mu > rounding {
		gap += mu * max(hi-count-c.count.play(), 0)
	} else if mu < -rounding {
		gap -= mu * max(count-lo-c.count.play(), 0)
	}
	for j, x := range c.amounts {
		q, cost := sign*p.Values[j], lambda*p.Weights[j]
		reduced, noise := q-cost-mu, rounding+Tolerance*(math.Abs(q)+math.Abs(cost))
		if room := min(p.upperBound(j), hi) - x; reduced > noise && room > 0 {
			gap += reduced * room
		} else if reduced < -noise {
			gap -= reduced * x
		}
	}
	extreme := lambda > 1e205 || math.IsInf(magnitude, 0)
	if gap <= gapTolerance*magnitude+c.value.underflow && !extreme {
		return nil
	}
	if (extreme || pricesMayUnderflow(p, lambda)) && isOptimalAtTruePrices(p, c, sign, lambda) {
		return nil
	}
	return fmt.Errorf("the prices do not prove the choice optimal: their dual value is %v away from the objective", gap)
}

// pricesMayUnderflow reports whether p has numbers so small that a price or an amount may be below the range of doubles.
func pricesMayUnderflow(p *Problem, lambda float64) bool {
	isTiny := func(x float64) bool { return x != 0 && math.Abs(x) < 1e-100 }
	lo, hi := p.Count.Bounds()
	found := isTiny(p.Budget) || isTiny(lambda) || isTiny(lo) || isTiny(hi)
	for j := 0; j < len(p.Values) && !found; j++ {
		found = isTiny(p.Values[j]) || isTiny(p.Weights[j]) || isTiny(p.upperBound(j))
	}
	return found
}

// isOptimalAtTruePrices is for prices that a double cannot hold. It raises a
// budget price of unlimited range from 0 until no item that could grow scores more
// than one that could shrink, by more than rounding in their values.
func isOptimalAtTruePrices(p *Problem, c *choice, sign, stated float64) bool {
	type point struct{ q, a *big.Float }
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(4400).SetFloat64(x) }
	var canGrow, canShrink []point
	for j, x := range c.amounts {
		q, noise := number(sign*p.Values[j]), number(0).Mul(number(Tolerance), number(math.Abs(p.Values[j])))
		if x < p.upperBound(j) {
			canGrow = append(canGrow, point{number(0).Sub(q, noise), number(p.Weights[j])})
		}
		if x > 0 {
			canShrink = append(canShrink, point{number(0).Add(q, noise), number(p.Weights[j])})
		}
	}
	lo, hi := p.Count.Bounds()
	if c.count.total() > lo+c.count.play() {
		canGrow = append(canGrow, point{number(0), number(0)})
	}
	if c.count.total() < hi-c.count.play() {
		canShrink = append(canShrink, point{number(0), number(0)})
	}
	lambda := number(0)
	extreme := func(points []point, direction int) (found point) {
		var best *big.Float
		for _, pt := range points {
			s := number(0)
			if s.Sub(pt.q, s.Mul(lambda, pt.a)); best == nil || s.Cmp(best) == direction {
				found, best = pt, s
			}
		}
		return found
	}
	for len(canGrow) > 0 && len(canShrink) > 0 {
		to, from := extreme(canGrow, 1), extreme(canShrink, -1)
		gain, cost := number(0).Sub(to.q, from.q), number(0).Sub(to.a, from.a)
		if gain.Cmp(number(0).Mul(lambda, cost)) <= 0 {
			break
		}
		if cost.Sign() <= 0 {
			return false
		}
		lambda.Quo(gain, cost).Mul(lambda, number(1+0x1p-52)) // past the tie, so that the loop ends
	}
	unspent := p.Budget - c.weight.total() - c.weight.play()
	least, _ := lambda.Float64()
	return (lambda.Sign() == 0 || unspent <= 0) && stated >= min(least, math.MaxFloat64)*(1-1e-9)-0x1p-1070
}
