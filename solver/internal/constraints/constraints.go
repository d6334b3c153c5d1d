// Package constraints solves problems with further rows, and lists the best choices of whole items.
//
// The LP ([Relax]) prices the rows into the values. A sample tells the prices roughly, which
// settles most items, and the simplex method solves the band that is left (sift.go).
//
// For whole items ([Search]) the LP's prices say what it costs, at least, to change each item
// (root.go). The cheapest changes form a core, and no choice outside it passes a known level.
// The choices above that level are found by picking items under a tabled bound (picker.go) or,
// where that does not apply or is slow, by branch and bound (tree.go). The core doubles until
// the list of choices (list.go) is complete.
//
// If there is no choice, rows are left out for as long as that stays so (conflict.go).
package constraints

import (
	"errors"

	"github.com/knapwalk/knapwalk/solver/internal/simplex"
)

// Problem is a program whose rows are, in order, one for each group, the budget, the count and the constraints.
type Problem struct {
	simplex.Program
	Groups int

	// Start is near the optimum and meets the groups' counts, as the optimum without the constraints does.
	Start []float64

	nudged bool // the values have been changed a little, to part ties
}

// BudgetRow returns the index of the budget's row.
func (p *Problem) BudgetRow() int { return p.Groups }

// CountRow returns the index of the count's row.
func (p *Problem) CountRow() int { return p.Groups + 1 }

// FirstConstraint returns the index of the first constraint's row.
func (p *Problem) FirstConstraint() int { return p.Groups + 2 }

// StartHolds reports whether Start meets the constraints, whatever the other rows.
func (p *Problem) StartHolds() bool {
	constraints := p.Program
	constraints.Rows = p.Rows[p.FirstConstraint():]
	return constraints.Holds(p.Start)
}

// entries returns the size of the rows.
func (p *Problem) entries() (sum int) {
	for i := range p.Rows {
		sum += p.Rows[i].Len(len(p.Values))
	}
	return sum
}

// ErrStuck reports an LP that the simplex method could not finish.
var ErrStuck = errors.New("the simplex method is stuck")

// Relaxation is the answer to an LP.
type Relaxation struct {
	Amounts []float64 // nil if there are none that meet the rows
	Prices  []float64 // of each row; without Amounts, the multipliers that prove it
}

// Relax solves the LP. It calls interrupt now and then, and returns its error, or ErrStuck.
func Relax(p *Problem, interrupt func() error) (Relaxation, error) {
	r, err := sift(p, interrupt)
	for i, price := range r.Prices {
		// A row cannot have a price at an end that it lacks; the simplex method gives it a distant one.
		if price > 0 && p.Rows[i].Hi == infinity || price < 0 && p.Rows[i].Lo == -infinity {
			r.Prices[i] = 0
		}
	}
	return r, err
}

// relaxDirectly is Relax by the simplex method alone.
func relaxDirectly(p *Problem, interrupt func() error) (Relaxation, error) {
	s := simplex.New(&p.Program)
	outcome, err := s.Solve(interrupt)
	if err == nil {
		outcome, err = s.Polish(interrupt)
	}
	switch {
	case err != nil:
		return Relaxation{}, err
	case outcome == simplex.Stuck:
		return Relaxation{}, ErrStuck
	case outcome == simplex.Infeasible:
		return Relaxation{Prices: s.Ray()}, nil
	}
	return Relaxation{s.Amounts(), s.Prices()}, nil
}
