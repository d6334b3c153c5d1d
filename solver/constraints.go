package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Constraint limits the total of coefficient times amount over some items. It
// needs a Min, a Max or both, as in Max: new(3.0). A total may miss them by
// [Tolerance] of the sizes of its terms.
type Constraint struct {
	Name         string    // a label; no part of the answer
	Items        []int     // the items that count, each at most once; empty means all
	Coefficients []float64 // what one unit of each of them adds; empty means 1 for each
	Min, Max     *float64  // least and greatest total; nil means none
}

// The most constraints of a problem, and the most items that they may count in all.
const (
	MaxConstraints       = 10_000
	MaxConstraintEntries = 32_000_000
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
