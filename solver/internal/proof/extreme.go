package proof

import (
	"math"
	"math/big"
	"slices"
)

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
