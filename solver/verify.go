package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// This file and verify_*.go share no logic with the solvers, so that a fault in
// one cannot hide in the other.

// gapTolerance is the most that the dual value may differ from the objective,
// relative to the magnitudes summed.
const gapTolerance = 1e-12

// checkedTolerance is Tolerance with room for the check's own rounding.
const checkedTolerance = 1.125 * Tolerance

// Verify returns nil if s is a right answer to p, and otherwise says what is wrong.
//
// An optimum is checked in O(n): its amounts meet the bounds, the count and the
// budget, its totals are as stated, and the dual value of its prices, which no
// choice can beat, equals its objective to 1e-12 of the magnitudes summed. A claim
// of infeasibility is checked by finding the lightest choice, in O(n log n).
//
// Whole items have no prices. Verify checks that the choice is whole and feasible
// and that its totals, bound and gap agree, but not that none is better.
func Verify(p Problem, s Solution) error {
	if err := p.Validate(); err != nil {
		return err
	}
	switch {
	case s.Status == Infeasible && !p.isPlain():
		return verifyGroupsInfeasible(&p, &s)
	case p.WholeItems && (s.Status == Optimal || s.Status == Feasible):
		return verifyWhole(&p, &s)
	case s.Status == Optimal:
		c, err := verifyChoice(&p, &s)
		if err != nil {
			return err
		}
		return verifyPrices(&p, &s, c)
	case s.Status == Infeasible:
		return verifyInfeasible(&p, &s)
	}
	return fmt.Errorf("the status is %v", s.Status)
}

// tally is a compensated sum that also knows how much rounding it may hold.
type tally struct {
	sum, lost, gross float64
	underflow        float64 // what products and amounts too small for a double may have lost
}

func (t *tally) add(factor, amount float64) {
	x := float64(factor * amount)
	next := t.sum + x
	if math.Abs(t.sum) >= math.Abs(x) {
		t.lost += (t.sum - next) + x
	} else {
		t.lost += (x - next) + t.sum
	}
	t.sum, t.gross = next, t.gross+math.Abs(x)
}

// tallyFor returns an empty tally of products with the given factors.
func tallyFor(factors []float64) tally {
	largest := max(slices.Max(factors), -slices.Min(factors))
	return tally{underflow: (float64(len(factors)) + 2*largest) * math.SmallestNonzeroFloat64}
}

func (t *tally) total() float64 { return t.sum + t.lost }

func (t *tally) play() float64 { return checkedTolerance*t.gross + t.underflow }

func (t *tally) equals(x float64) bool { return math.Abs(t.total()-x) <= t.play() }

// choice is a solution's amounts, checked and totalled.
type choice struct {
	amounts              []float64
	value, weight, count tally
	groups               []tally
}

// verifyChoice checks that s is feasible and that its totals are as stated.
func verifyChoice(p *Problem, s *Solution) (*choice, error) {
	if err := verifyLists(p, s); err != nil {
		return nil, err
	}
	c := &choice{amounts: s.Amounts(*p), value: tallyFor(p.Values), weight: tallyFor(p.Weights)}
	for j, x := range c.amounts {
		if x > 0 {
			c.value.add(p.Values[j], x)
			c.weight.add(p.Weights[j], x)
			c.count.add(1, x)
		}
	}
	lo, hi := p.Count.Bounds()
	switch count := c.count.total(); {
	case count < lo-c.count.play() || count > hi+c.count.play():
		return nil, fmt.Errorf("the amounts total %v, outside the count's range of %v to %v", count, lo, hi)
	case c.weight.total() > p.Budget+c.weight.play():
		return nil, fmt.Errorf("the choice weighs %v, over the budget of %v", c.weight.total(), p.Budget)
	case !c.weight.equals(s.BudgetUsed):
		return nil, fmt.Errorf("the choice weighs %v, not the stated %v", c.weight.total(), s.BudgetUsed)
	case !c.value.equals(s.Objective):
		return nil, fmt.Errorf("the choice is worth %v, not the stated %v", c.value.total(), s.Objective)
	}
	return c, verifyGroupCounts(p, c)
}

func verifyLists(p *Problem, s *Solution) error {
	last := -1
	for _, j := range s.Full {
		if j <= last || j >= len(p.Values) {
			return fmt.Errorf("full item %d is out of order or out of range", j)
		}
		last = j
	}
	last = -1
	for _, f := range s.Fractional {
		if f.Item <= last || f.Item >= len(p.Values) {
			return fmt.Errorf("fractional item %d is out of order or out of range", f.Item)
		}
		if inside := f.Amount > 0 && f.Amount < p.UpperBound(f.Item); !inside {
			return fmt.Errorf("fractional item %d has amount %v, not between 0 and its bound", f.Item, f.Amount)
		}
		if _, found := slices.BinarySearch(s.Full, f.Item); found {
			return fmt.Errorf("item %d is both full and fractional", f.Item)
		}
		last = f.Item
	}
	return nil
}

func verifyInfeasible(p *Problem, s *Solution) error {
	lo, hi := p.Count.Bounds()
	var available tally
	order := make([]int, len(p.Values))
	for j := range order {
		order[j] = j
		available.add(1, p.UpperBound(j))
	}
	switch short := lo - available.total(); {
	case s.Cause == CauseCount && short > Tolerance/2*lo:
		return nil
	case s.Cause != CauseBudget || short > checkedTolerance*lo:
		return fmt.Errorf("the cause is given as %v, but the bounds total %v for a count of at least %v", s.Cause, available.total(), lo)
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p.Weights[i], p.Weights[j]) })
	weight, count := tallyFor(p.Weights), tally{}
	play := 0.0 // the weight that the count's own tolerance can add or spare
	weightless := true
	for _, j := range order {
		a, target := p.Weights[j], lo
		if a < 0 {
			target = hi
		}
		room, u := (target-count.sum)-count.lost, p.UpperBound(j)
		if dust := checkedTolerance * target; room >= -dust && room <= u+dust && u > 0 && !math.IsInf(target, 1) {
			play = max(play, 2*dust*math.Abs(a))
		}
		if x := min(room, u); x > 0 {
			weight.add(a, x)
			count.add(1, x)
			weightless = weightless && a == 0
		}
	}
	if weightless {
		weight.underflow = 0
	}
	switch {
	case !(math.Abs(weight.total()-s.MinBudget) <= weight.play()+play):
		return fmt.Errorf("the lightest choice weighs %v, not the stated %v", weight.total(), s.MinBudget)
	case s.MinBudget+weight.underflow <= p.Budget+Tolerance/2*max(weight.gross-play, 0):
		return fmt.Errorf("the lightest choice weighs %v, which fits the budget of %v", weight.total(), p.Budget)
	}
	return nil
}
