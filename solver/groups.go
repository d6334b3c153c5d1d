package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// isPlain reports whether p is the plain LP, with no groups and no whole items.
func (p *Problem) isPlain() bool {
	return len(p.Groups) == 0 && len(p.ItemGroups) == 0 && !p.WholeItems
}

// requirePlain refuses groups, whole items and constraints on behalf of a feature of the plain LP.
func (p *Problem) requirePlain(feature string) error {
	switch {
	case len(p.Constraints) > 0:
		return fieldError("constraints", "%s does not take constraints", feature)
	case p.isPlain():
		return nil
	case p.WholeItems:
		return fieldError("whole_items", "%s is for the plain LP only, without whole items or groups", feature)
	}
	return fieldError("groups", "%s is for the plain LP only, without groups or whole items", feature)
}

func (p *Problem) checkGroups() error {
	if len(p.Groups) == 0 {
		if len(p.ItemGroups) != 0 {
			return fieldError("groups", "is missing, though item_groups is given")
		}
		return nil
	}
	if len(p.ItemGroups) != len(p.Values) {
		return fieldError("item_groups", "has %d entries for %d values", len(p.ItemGroups), len(p.Values))
	}
	for g := range p.Groups {
		if err := p.Groups[g].Count.check(); err != nil {
			return p.groupError(g, err)
		}
	}
	for j, g := range p.ItemGroups {
		if g < 0 || g >= len(p.Groups) {
			return itemError("item_groups", j, "%d is not the index of one of the %d groups", g, len(p.Groups))
		}
	}
	return nil
}

// groupError places an error about a count in group g.
func (p *Problem) groupError(g int, err error) error {
	var inner *InputError
	if !errors.As(err, &inner) {
		return err
	}
	reason := inner.Field + " " + inner.Reason
	if name := p.Groups[g].Name; name != "" {
		reason += fmt.Sprintf(" (group %.60q)", name)
	}
	return itemError("groups", g, "%s", reason)
}

// grouped converts p. Without groups, all its items form a free one.
func (p *Problem) grouped() *grouped.Problem {
	rangeOf := func(c Count) (r grouped.Range) {
		r.Lo, r.Hi = c.Bounds()
		return r
	}
	quotas := make([]grouped.Range, max(len(p.Groups), 1))
	quotas[0] = grouped.Free
	for g := range p.Groups {
		quotas[g] = rangeOf(p.Groups[g].Count)
	}
	return &grouped.Problem{
		Values: p.Values, Weights: p.Weights, Upper: p.UpperBounds, Group: p.ItemGroups,
		Quotas: quotas, Total: rangeOf(p.Count), Budget: p.Budget, Minimize: p.Minimize, Tolerance: Tolerance,
	}
}

func (p *Problem) groupedSolution(r grouped.Result) Solution {
	switch r.Fault {
	case grouped.TotalFault:
		return Solution{Status: Infeasible, Cause: CauseCount}
	case grouped.GroupFault:
		return Solution{Status: Infeasible, Cause: CauseGroup, CauseGroup: r.Culprit}
	}
	var value, weight exact.Compensated
	full := 0
	for j, x := range r.Amounts {
		value.Add(float64(p.Values[j] * x))
		weight.Add(float64(p.Weights[j] * x))
		if math.Float64bits(x) == math.Float64bits(p.UpperBound(j)) {
			full++
		}
	}
	if r.Fault == grouped.BudgetFault {
		return Solution{Status: Infeasible, Cause: CauseBudget, MinBudget: weight.Value()}
	}
	s := Solution{
		Status: Optimal, Objective: value.Value(), BudgetUsed: weight.Value(),
		BudgetPrice: r.Prices.Budget, CountPrice: r.Prices.Total, GroupPrices: r.Prices.Groups,
	}
	s.Full = slices.Grow(s.Full, full)
	for j, x := range r.Amounts {
		switch x {
		case 0:
		case p.UpperBound(j):
			s.Full = append(s.Full, j)
		default:
			s.Fractional = append(s.Fractional, ItemAmount{j, x})
		}
	}
	return s
}
