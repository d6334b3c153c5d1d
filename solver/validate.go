package solver

import (
	"cmp"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// maxItems keeps item indices within 32 bits, here and on the wire.
const maxItems = math.MaxInt32 - 1

// Validate returns an [*InputError] if p is malformed. [Solve], [Trace] and
// [Verify] make the same checks themselves.
func (p Problem) Validate() error {
	if err := p.checkShape(); err != nil {
		return err
	}
	if err := p.checkItems(); err != nil {
		return err
	}
	if err := p.checkGroups(); err != nil {
		return err
	}
	return cmp.Or(p.checkLowerBounds(), p.checkWhole(), p.checkConstraints())
}

// checkShape makes the checks that need no pass over the items.
func (p *Problem) checkShape() error {
	n := len(p.Values)
	switch {
	case n == 0:
		return fieldError("values", "there are no items")
	case n > maxItems:
		return fieldError("values", "%d items are more than the limit of %d", n, maxItems)
	case len(p.Weights) != n && (len(p.Weights) != 0 || p.Budget != 0 || len(p.Constraints) == 0):
		return fieldError("weights", "has %d entries for %d values", len(p.Weights), n)
	case len(p.UpperBounds) != 0 && len(p.UpperBounds) != n:
		return fieldError("upper_bounds", "has %d entries for %d values", len(p.UpperBounds), n)
	case len(p.LowerBounds) != 0 && len(p.LowerBounds) != n:
		return fieldError("lower_bounds", "has %d entries for %d values", len(p.LowerBounds), n)
	case len(p.Names) != 0 && len(p.Names) != n:
		return fieldError("names", "has %d entries for %d values", len(p.Names), n)
	case len(p.Groups) == 0 && len(p.ItemGroups) != 0:
		return fieldError("groups", "is missing, though item_groups is given")
	case len(p.Groups) != 0 && len(p.ItemGroups) != n:
		return fieldError("item_groups", "has %d entries for %d values", len(p.ItemGroups), n)
	case !p.Count.IsSet() && len(p.Groups) == 0 && len(p.Constraints) == 0:
		return fieldError("count", "is missing: give a count or a range (a minimum of 0 allows any number)")
	}
	if err := checkNumber("budget", -1, p.Budget); err != nil {
		return err
	}
	return p.Count.check()
}

func (c *Count) isValid() bool {
	return c.lo >= 0 && c.lo <= c.hi && (c.hi <= MaxMagnitude || c.kind == countAtLeast && c.lo <= MaxMagnitude)
}

func (c Count) check() error {
	if c.isValid() {
		return nil
	}
	if c.kind == countExact {
		return checkAmount("count", -1, c.lo)
	}
	if err := checkAmount("min_count", -1, c.lo); err != nil {
		return err
	}
	if err := checkAmount("max_count", -1, c.hi); err != nil {
		return err
	}
	return fieldError("min_count", "%v is above max_count %v", c.lo, c.hi)
}

// checkItems reports the first bad number among the items.
func (p *Problem) checkItems() error {
	if len(p.Weights) > 0 && (&model.Model{Values: p.Values, Weights: p.Weights, Upper: p.UpperBounds}).IsValid() {
		return nil
	}
	for j, q := range p.Values {
		if !inRange(q) {
			return checkNumber("values", j, q)
		}
		if j < len(p.Weights) && !inRange(p.Weights[j]) {
			return checkNumber("weights", j, p.Weights[j])
		}
	}
	for j, u := range p.UpperBounds {
		if !inRange(u) || u < 0 {
			return checkAmount("upper_bounds", j, u)
		}
	}
	return nil
}

func (p *Problem) checkLowerBounds() error {
	for j, l := range p.LowerBounds {
		switch u := p.UpperBound(j); {
		case !inRange(l) || l < 0:
			return checkAmount("lower_bounds", j, l)
		case l > u:
			return itemError("lower_bounds", j, "%v is above the upper bound of %v", l, u)
		case p.WholeItems && l != math.Floor(l):
			return checkInteger("lower_bounds", j, l)
		}
	}
	return nil
}

func inRange(v float64) bool { return math.Abs(v) <= MaxMagnitude }

func checkNumber(field string, index int, v float64) error {
	switch {
	case inRange(v):
		return nil
	case math.IsNaN(v) || math.IsInf(v, 0):
		return itemError(field, index, "%v is not a finite number", v)
	}
	return itemError(field, index, "%v is beyond the limit of ±%v", v, MaxMagnitude)
}

func checkAmount(field string, index int, v float64) error {
	if v < 0 && inRange(v) {
		return itemError(field, index, "%v is negative", v)
	}
	return checkNumber(field, index, v)
}
