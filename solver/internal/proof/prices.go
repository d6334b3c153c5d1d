package proof

import (
	"fmt"
	"math"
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
