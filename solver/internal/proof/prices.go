package proof

import (
	"fmt"
	"math"
	"math/big"
	"slices"
)

// verifyPrices checks that the prices of s prove a feasible choice optimal.
//
// With reduced costs d = q − λa − μ, no choice is worth more than the dual value
// λT + μr + Σ max(u·d, l·d). Its excess over the objective is summed here term by
// term, none of which is negative, so that nothing can cancel. A group's price
// enters as μ does, for its own items and its own count.
func verifyPrices(p *Problem, s *Claim, c *choice) error {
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
	if len(s.GroupPrices) != len(p.Groups) {
		return fmt.Errorf("there are %d group prices for %d groups", len(s.GroupPrices), len(p.Groups))
	}
	for g, price := range s.GroupPrices {
		if valid := math.Abs(price) <= math.MaxFloat64; !valid {
			return fmt.Errorf("the price %v of group %d is impossible", price, g)
		}
		magnitude += math.Abs(price) * c.groups[g].total()
	}
	// The prices are rounded, so a reduced cost this small relative to its parts is 0.
	rounding := tolerance * math.Abs(mu)
	if count > 0 {
		rounding = tolerance * magnitude / count
	}
	gap := lambda * max(p.Budget-c.weight.total()-c.weight.play(), 0)
	gap += countGap(p.Count, &c.count, mu, rounding)
	for g, price := range s.GroupPrices {
		gap += countGap(p.Groups[g], &c.groups[g], sign*price, rounding)
	}
	overflow := math.IsInf(magnitude, 0)
	for j, x := range c.amounts {
		q, cost := sign*p.Values[j], lambda*p.Weights[j]
		overflow = overflow || math.IsInf(cost, -1)
		hi := p.Count.Hi
		reduced, noise := q-cost-mu, rounding+tolerance*(math.Abs(q)+math.Abs(cost))
		if len(p.Groups) > 0 {
			g := p.ItemGroups[j]
			most := p.Groups[g].Hi
			reduced, hi = reduced-sign*s.GroupPrices[g], min(hi, most)
			noise += tolerance * (math.Abs(mu) + math.Abs(s.GroupPrices[g]))
		}
		if room := min(p.upper(j), hi) - x; reduced > noise && room > 0 {
			gap += reduced * room
		} else if reduced < -noise {
			gap -= reduced * (x - p.lower(j))
		}
	}
	extreme := lambda > 1e205 || overflow
	if gap <= gapTolerance*magnitude+c.value.underflow && !overflow {
		return nil
	}
	if (extreme || pricesMayUnderflow(p, lambda)) && isOptimalAtTruePrices(p, c, sign, lambda) {
		return nil
	}
	return fmt.Errorf("the prices do not prove the choice optimal: their dual value is %v away from the objective", gap)
}

// countGap returns what a count adds to the dual value by not standing at the end
// of its range that its price calls for.
func countGap(limits Range, count *tally, price, rounding float64) float64 {
	switch lo, hi := limits.Lo, limits.Hi; {
	case price > rounding:
		return price * max(hi-count.total()-count.play(), 0)
	case price < -rounding:
		return -price * max(count.total()-lo-count.play(), 0)
	}
	return 0
}

// pricesMayUnderflow reports whether p has numbers so small that a price or an amount may be below the range of doubles.
func pricesMayUnderflow(p *Problem, lambda float64) bool {
	isTiny := func(x float64) bool { return x != 0 && math.Abs(x) < 1e-100 }
	lo, hi := p.Count.Lo, p.Count.Hi
	found := isTiny(p.Budget) || isTiny(lambda) || isTiny(lo) || isTiny(hi)
	for j := 0; j < len(p.Values) && !found; j++ {
		found = isTiny(p.Values[j]) || isTiny(p.Weights[j]) || isTiny(p.upper(j)) || isTiny(p.lower(j))
	}
	return found
}

// isOptimalAtTruePrices is for prices that a double cannot hold. It raises a
// budget price of unlimited range, from just below the stated one, until no item that
// could grow scores more than one that could shrink, by more than rounding in their values.
func isOptimalAtTruePrices(p *Problem, c *choice, sign, stated float64) bool {
	type point struct{ q, a *big.Float }
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(4400).SetFloat64(x) }
	// Any two items of one pool can trade an amount. Each group is a pool, and the
	// last one holds the items whose groups let them trade with others.
	type pool struct{ canGrow, canShrink []point }
	pools := make([]pool, len(p.Groups)+1)
	open := &pools[len(p.Groups)]
	typical := 0.0 // of the values taken
	if count := c.count.total(); count > 0 {
		typical = c.value.gross / count
	}
	for j, x := range c.amounts {
		q, noise := number(sign*p.Values[j]), number(0).Mul(number(tolerance), number(math.Abs(p.Values[j])+typical))
		own, fall, rise := &pool{}, true, true
		if len(p.Groups) > 0 {
			g := p.ItemGroups[j]
			own = &pools[g]
			fall, rise = canMove(p.Groups[g], &c.groups[g])
		}
		if pt := (point{number(0).Sub(q, noise), number(p.Weights[j])}); x < p.upper(j) {
			if own.canGrow = append(own.canGrow, pt); rise {
				open.canGrow = append(open.canGrow, pt)
			}
		}
		if x > p.lower(j) {
			// An amount too small to show in the objective may be of a poorer item.
			unseen := number(0).Quo(number(tolerance*c.value.gross/float64(len(c.amounts))), number(x-p.lower(j)))
			pt := point{unseen.Add(unseen, noise).Add(unseen, q), number(p.Weights[j])}
			if own.canShrink = append(own.canShrink, pt); fall {
				open.canShrink = append(open.canShrink, pt)
			}
		}
	}
	fall, rise := canMove(p.Count, &c.count)
	if fall {
		open.canGrow = append(open.canGrow, point{number(0), number(0)})
	}
	if rise {
		open.canShrink = append(open.canShrink, point{number(0), number(0)})
	}
	lambda := number(max(stated*(1-1e-9)-0x1p-1070, 0))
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
	for _, pl := range slices.Concat(pools, pools) { // the second round only checks
		for len(pl.canGrow) > 0 && len(pl.canShrink) > 0 {
			to, from := extreme(pl.canGrow, 1), extreme(pl.canShrink, -1)
			gain, cost := number(0).Sub(to.q, from.q), number(0).Sub(to.a, from.a)
			if gain.Cmp(number(0).Mul(lambda, cost)) <= 0 {
				break
			}
			if cost.Sign() <= 0 {
				return false
			}
			lambda.Quo(gain, cost).Mul(lambda, number(1+0x1p-52)) // past the tie, so that the loop ends
		}
	}
	unspent := p.Budget - c.weight.total() - c.weight.play()
	least, _ := lambda.Float64()
	return (lambda.Sign() == 0 || unspent <= 0) && stated >= min(least, math.MaxFloat64)*(1-1e-9)-0x1p-1070
}

// canMove reports whether a count is clear of the lower and of the upper end of its range.
func canMove(limits Range, count *tally) (fall, rise bool) {
	lo, hi := limits.Lo, limits.Hi
	return count.total() > lo+count.play(), count.total() < hi-count.play()
}
