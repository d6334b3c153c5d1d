package solver

import (
	"fmt"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/proof"
)

// Verify returns nil if s is a right answer to p, and otherwise says what is wrong.
// It shares no logic with the solvers, so that a fault in one cannot hide in the other.
//
// An optimum is checked in O(n): its amounts meet the bounds, the counts and the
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
	if len(p.Constraints) > 0 || len(s.NextBest) > 0 {
		return verifyConstrained(&p, &s)
	}
	return verifyUnconstrained(&p, &s)
}

// verifyUnconstrained checks s as if the valid problem p had no constraints.
func verifyUnconstrained(p *Problem, s *Solution) error {
	stated := p.forProof()
	switch {
	case s.Status == Infeasible && s.Cause == CauseBudget:
		return proof.BudgetTooSmall(stated, s.MinBudget)
	case s.Status == Infeasible && s.Cause == CauseCount:
		return proof.CountImpossible(stated)
	case s.Status == Infeasible && s.Cause == CauseGroup:
		return proof.GroupImpossible(stated, s.CauseGroup)
	case s.Status == Infeasible:
		return fmt.Errorf("the cause is given as %v", s.Cause)
	case s.Status != Optimal && (s.Status != Feasible || !p.WholeItems):
		return fmt.Errorf("the status is %v", s.Status)
	}
	claim, err := s.forProof(p)
	switch {
	case err != nil:
		return err
	case p.WholeItems:
		return proof.Whole(stated, claim, s.Status == Optimal)
	}
	return proof.Optimal(stated, claim)
}

// forProof restates p for the checker, apart from the engines' model.
func (p *Problem) forProof() *proof.Problem {
	stated := &proof.Problem{
		Values: p.Values, Weights: p.Weights, Lower: p.LowerBounds, Upper: p.UpperBounds, Budget: p.Budget,
		Groups: make([]proof.Range, len(p.Groups)), ItemGroups: p.ItemGroups, Minimize: p.Minimize, Whole: p.WholeItems,
	}
	if len(p.Weights) == 0 {
		stated.Weights = make([]float64, len(p.Values))
	}
	stated.Count.Lo, stated.Count.Hi = p.Count.Bounds()
	for g := range p.Groups {
		stated.Groups[g].Lo, stated.Groups[g].Hi = p.Groups[g].Count.Bounds()
	}
	return stated
}

// forProof restates s for the checker. It fails if the lists of items are malformed.
func (s *Solution) forProof(p *Problem) (*proof.Claim, error) {
	last := -1
	for _, j := range s.Full {
		if j <= last || j >= len(p.Values) {
			return nil, fmt.Errorf("full item %d is out of order or out of range", j)
		}
		last = j
	}
	last = -1
	for _, f := range s.Fractional {
		if f.Item <= last || f.Item >= len(p.Values) {
			return nil, fmt.Errorf("fractional item %d is out of order or out of range", f.Item)
		}
		if inside := f.Amount > 0 && f.Amount < p.UpperBound(f.Item); !inside {
			return nil, fmt.Errorf("fractional item %d has amount %v, not between 0 and its bound", f.Item, f.Amount)
		}
		if _, found := slices.BinarySearch(s.Full, f.Item); found {
			return nil, fmt.Errorf("item %d is both full and fractional", f.Item)
		}
		last = f.Item
	}
	return &proof.Claim{
		Amounts: s.Amounts(*p), Objective: s.Objective, BudgetUsed: s.BudgetUsed, Bound: s.Bound, Gap: s.Gap,
		BudgetPrice: s.BudgetPrice, CountPrice: s.CountPrice, GroupPrices: s.GroupPrices,
	}, nil
}
