package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/proof"
)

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
