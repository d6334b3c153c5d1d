package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/proof"
)

// checkConstraints is the part of Validate that is about constraints.
func (p *Problem) checkConstraints() error {
	if len(p.Constraints) > MaxConstraints {
		return fieldError("constraints", "%d constraints are more than the limit of %d", len(p.Constraints), MaxConstraints)
	}
	entries, lastSeen := int64(0), []int32(nil)
	for _, c := range p.Constraints {
		if entries += int64(cmp.Or(len(c.Items), len(p.Values))); len(c.Items) > 0 && lastSeen == nil {
			lastSeen = make([]int32, len(p.Values))
		}
	}
	if entries > MaxConstraintEntries {
		return fieldError("constraints", "have %d entries in all, more than the limit of %d", entries, MaxConstraintEntries)
	}
	for i := range p.Constraints {
		c := &p.Constraints[i]
		if err := c.check(len(p.Values), lastSeen, int32(i+1)); err != nil {
			reason := err.Error()
			if c.Name != "" {
				reason += fmt.Sprintf(" (constraint %.60q)", c.Name)
			}
			return itemError("constraints", i, "%s", reason)
		}
	}
	return nil
}

// check checks c in a problem of n items. It writes mark, which is new, in lastSeen for each of its items.
func (c *Constraint) check(n int, lastSeen []int32, mark int32) error {
	if c.Min == nil && c.Max == nil {
		return errors.New("has neither a min nor a max")
	}
	if c.Min != nil && !inRange(*c.Min) {
		return checkNumber("min", -1, *c.Min)
	}
	if c.Max != nil && !inRange(*c.Max) {
		return checkNumber("max", -1, *c.Max)
	}
	if lo, hi := c.bounds(); lo > hi {
		return fieldError("min", "%v is above max %v", lo, hi)
	}
	if items := cmp.Or(len(c.Items), n); len(c.Coefficients) != 0 && len(c.Coefficients) != items {
		return fieldError("coefficients", "has %d entries for %d items", len(c.Coefficients), items)
	}
	for k, j := range c.Items {
		switch {
		case j < 0 || j >= n:
			return itemError("items", k, "%d is not the index of one of the %d items", j, n)
		case lastSeen[j] == mark:
			return itemError("items", k, "item %d is listed twice", j)
		}
		lastSeen[j] = mark
	}
	for k, a := range c.Coefficients {
		if !inRange(a) {
			return checkNumber("coefficients", k, a)
		}
	}
	return nil
}

// bounds returns the least and greatest total that c allows, which may be infinite.
func (c *Constraint) bounds() (lo, hi float64) {
	lo, hi = math.Inf(-1), math.Inf(1)
	if c.Min != nil {
		lo = *c.Min
	}
	if c.Max != nil {
		hi = *c.Max
	}
	return lo, hi
}

// verifyConstrained is Verify for a valid problem with constraints, or an answer with next best choices.
func verifyConstrained(p *Problem, s *Solution) error {
	rows := make([]proof.Row, len(p.Constraints))
	for i, c := range p.Constraints {
		rows[i].Items, rows[i].Coefficients = c.Items, c.Coefficients
		rows[i].Lo, rows[i].Hi = c.bounds()
	}
	switch {
	case len(s.NextBest) > 0 && (!p.WholeItems || s.Status == Infeasible):
		return errors.New("only a choice of whole items has next best ones")
	case s.Status == Infeasible && s.Cause == CauseConstraint:
		return verifyConflict(p, rows, s)
	case s.Status == Infeasible:
		return verifyUnconstrained(p, s)
	case p.WholeItems:
		return verifyChoices(p, rows, s)
	case s.Status != Optimal:
		return fmt.Errorf("the status is %v", s.Status)
	}
	claim, err := s.forProof(p)
	if err != nil {
		return err
	}
	if len(s.ConstraintPrices) == len(rows) && !slices.ContainsFunc(s.ConstraintPrices, func(y float64) bool { return y != 0 }) {
		return cmp.Or(proof.Optimal(p.forProof(), claim), proof.RowsHold(rows, claim.Amounts))
	}
	return proof.OptimalWithRows(p.forProof(), rows, claim, s.ConstraintPrices)
}

// verifyConflict checks the proof of a conflict. One that only whole items have has no short proof.
func verifyConflict(p *Problem, rows []proof.Row, s *Solution) error {
	last := -1
	for _, i := range s.Conflict {
		if i <= last || i >= len(rows) {
			return fmt.Errorf("constraint %d of the conflict is out of order or out of range", i)
		}
		last = i
	}
	switch {
	case last < 0:
		return errors.New("the conflict names no constraint")
	case p.WholeItems && len(s.ConstraintPrices) == 0:
		return nil
	}
	for i, y := range s.ConstraintPrices {
		if _, named := slices.BinarySearch(s.Conflict, i); y != 0 && !named {
			return fmt.Errorf("the proof uses constraint %d, which is not in the conflict", i)
		}
	}
	return proof.RowsImpossible(p.forProof(), rows, proof.Prices{
		Budget: s.BudgetPrice, Count: s.CountPrice, Groups: s.GroupPrices, Rows: s.ConstraintPrices,
	})
}

// verifyChoices checks a choice of whole items and those that follow it.
func verifyChoices(p *Problem, rows []proof.Row, first *Solution) error {
	choices := proof.NewChoices(p.forProof(), rows)
	check := func(s *Solution) error {
		if s.Status != Optimal && s.Status != Feasible {
			return fmt.Errorf("the status is %v", s.Status)
		}
		claim, err := s.forProof(p)
		if err != nil {
			return err
		}
		return choices.Add(claim, s.Status == Optimal)
	}
	if err := check(first); err != nil {
		return err
	}
	for k := range first.NextBest {
		if err := check(&first.NextBest[k]); err != nil {
			return fmt.Errorf("next best choice %d: %w", k, err)
		}
	}
	return nil
}
