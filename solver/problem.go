package solver

import "math"

// Problem is one model. Its numbers must be finite and at most [MaxMagnitude]
// in size. No function of this package modifies a Problem's slices.
type Problem struct {
	Values      []float64 // value of one unit of each item (q), of any sign
	Weights     []float64 // weight of one unit of each item (a), of any sign
	Budget      float64   // most that the choice may weigh (T)
	Count       Count     // total amount to choose (r); required unless there are groups or constraints
	UpperBounds []float64 // most that may be taken of each item (u); empty means 1 for all
	Minimize    bool      // seek the least total value instead of the greatest
	Names       []string  // a label for each item, or none; no part of the answer

	Groups     []Group // categories of items, each with a count of its own; or none
	ItemGroups []int   // with Groups, each item's index in Groups
	WholeItems bool    // take only whole amounts; counts and bounds must be integers

	LowerBounds []float64    // least that must be taken of each item; empty means 0 for all
	Constraints []Constraint // further rules; with any, Weights may be empty if Budget is 0
}

// Group limits the total amount of the items that belong to it.
type Group struct {
	Name  string // a label; no part of the answer
	Count Count  // unset allows any amount
}

// MaxMagnitude is the largest size of a number in a [Problem].
const MaxMagnitude = 1e100

// Tolerance is the one allowance for rounding. A choice fits the budget if it
// passes it by at most Tolerance·Σ|a·x|, and meets a count if it misses it by at
// most Tolerance·Σx. It is what lets 0.1 + 0.2 fit a budget of 0.3.
const Tolerance = 1e-13

// Count limits a total amount, which need not be an integer. The zero Count is
// unset; AtLeast(0) allows any number.
type Count struct {
	lo, hi float64
	kind   countKind
}

type countKind uint8

const (
	countUnset countKind = iota
	countExact
	countAtLeast
	countBetween
)

// Exactly requires a total amount of r.
func Exactly(r float64) Count { return Count{r, r, countExact} }

// AtMost allows a total amount from 0 to r.
func AtMost(r float64) Count { return Between(0, r) }

// AtLeast allows a total amount of r or more.
func AtLeast(r float64) Count { return Count{r, math.Inf(1), countAtLeast} }

// Between allows a total amount from lo to hi.
func Between(lo, hi float64) Count { return Count{lo, hi, countBetween} }

// IsSet reports whether c is other than the zero Count.
func (c Count) IsSet() bool { return c.kind != countUnset }

// Bounds returns the least and greatest total that c allows; hi is +Inf if there is no greatest.
func (c Count) Bounds() (lo, hi float64) {
	if !c.IsSet() {
		return 0, math.Inf(1)
	}
	return c.lo, c.hi
}

// UpperBound returns the most that may be taken of item j.
func (p Problem) UpperBound(j int) float64 {
	if len(p.UpperBounds) == 0 {
		return 1
	}
	return p.UpperBounds[j]
}
