package proof

import (
	"fmt"
	"math"
)

// Sums are the totals of a choice that was checked in parts.
type Sums struct{ Value, Weight, GrossWeight, Count float64 }

// Limits completes a proof whose parts have each passed Optimal, at the prices of s and
// with their own weight and count for limits. It checks that their sums are as s states,
// meet the limits of p, and stand at the ends of them that the prices call for.
func Limits(p *Problem, s *Claim, sums Sums) error {
	weight, count := tally{sum: sums.Weight, gross: sums.GrossWeight}, tally{sum: sums.Count, gross: sums.Count}
	if err := verifyLimits(p, s, &weight, &count); err != nil {
		return err
	}
	lambda, mu := s.BudgetPrice, s.CountPrice
	if p.Minimize {
		lambda, mu = -lambda, -mu
	}
	magnitude := math.Abs(sums.Value) + lambda*sums.GrossWeight + math.Abs(mu)*sums.Count
	gap := lambda*max(p.Budget-sums.Weight-weight.play(), 0) + countGap(p.Count, &count, mu, 0) + math.Abs(sums.Value-s.Objective)
	if valid := gap <= gapTolerance*magnitude; !valid {
		return fmt.Errorf("the prices do not prove a choice worth %v optimal: their dual value is %v away from the objective", sums.Value, gap)
	}
	return nil
}

func verifyLimits(p *Problem, s *Claim, weight, count *tally) error {
	switch {
	case count.total() < p.Count.Lo-count.play() || count.total() > p.Count.Hi+count.play():
		return fmt.Errorf("the amounts total %v, outside the count's range of %v to %v", count.total(), p.Count.Lo, p.Count.Hi)
	case weight.total() > p.Budget+weight.play():
		return fmt.Errorf("the choice weighs %v, over the budget of %v", weight.total(), p.Budget)
	case !weight.equals(s.BudgetUsed):
		return fmt.Errorf("the choice weighs %v, not the stated %v", weight.total(), s.BudgetUsed)
	}
	return nil
}
