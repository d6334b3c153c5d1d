package constraints

import (
	"errors"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/whole"
)

// Conflict is a few constraints, by their rows, that cannot all hold with the groups, the budget and the count.
type Conflict struct {
	Rows        []int
	Multipliers []float64 // of all rows, if these prove it for the LP
}

// LPConflict returns a conflict among the constraints of p, which the multipliers prove infeasible.
// No row of it can be spared, unless finding that out would read too many entries.
func LPConflict(p *Problem, multipliers []float64, interrupt func() error) Conflict {
	c := p.conflictOf(multipliers)
	p.shrink(&c, func(q *part) (Conflict, bool, error) {
		r, err := Relax(&q.Problem, interrupt)
		if errors.Is(err, ErrStuck) || r.Amounts != nil {
			return Conflict{}, false, nil
		}
		return p.conflictOf(q.spread(p, r.Prices)), err == nil, err
	})
	return c
}

// conflict returns a conflict of whole items, after the search has proven that there is no choice.
func (s *search) conflict() (c Conflict) {
	const spare = 1e8 // work, beyond a few times that of the search
	p := s.problem
	for i := p.FirstConstraint(); i < len(p.Rows); i++ {
		c.Rows = append(c.Rows, i)
	}
	left := 8*s.work + spare
	p.shrink(&c, func(q *part) (Conflict, bool, error) {
		try := newSearch(&q.Problem, Goal{Best: 1}, whole.Limits{
			Check: func(float64, float64) error { return s.tick() }, Memory: s.limits.Memory, Gap: 2, // any choice will do
		})
		try.maxWork = left/4 + 1
		_, err := try.run()
		found := err == nil && len(try.choices) == 0
		if left -= try.work; left <= 0 {
			return Conflict{}, false, whole.ErrTime
		}
		return Conflict{Rows: q.rows[p.FirstConstraint():]}, found, s.tick()
	})
	return c
}

func (p *Problem) conflictOf(multipliers []float64) Conflict {
	c := Conflict{Multipliers: multipliers}
	for i := p.FirstConstraint(); i < len(p.Rows); i++ {
		if multipliers[i] != 0 {
			c.Rows = append(c.Rows, i)
		}
	}
	return c
}

// shrink leaves out of c ever shorter runs of its rows, wherever refute finds a conflict in the rest.
// It ends early if that returns an error.
func (p *Problem) shrink(c *Conflict, refute func(*part) (smaller Conflict, found bool, err error)) {
	const maxEntries, perTry = 4e7, 2e4
	entries := 0
	for run := len(c.Rows) / 2; run > 0; run /= 2 {
		for end := len(c.Rows); end > 0 && len(c.Rows) > run && entries < maxEntries; {
			start := max(end-run, 0)
			q, next := p.with(slices.Concat(c.Rows[:start], c.Rows[end:])), c.Rows[start]
			entries += q.entries() + perTry
			smaller, found, err := refute(q)
			if found {
				*c = smaller
			}
			if err != nil {
				return
			}
			end, _ = slices.BinarySearch(c.Rows, next)
		}
		if run > 1 {
			run = max(min(run, len(c.Rows)), 2)
		}
	}
}

// with returns p with only the constraints of the given rows.
func (p *Problem) with(constraints []int) *part {
	q := &part{Problem: *p}
	q.Rows = nil
	for i := range p.FirstConstraint() {
		q.rows = append(q.rows, i)
	}
	q.rows = append(q.rows, constraints...)
	for _, i := range q.rows {
		q.Rows = append(q.Rows, p.Rows[i])
	}
	return q
}
