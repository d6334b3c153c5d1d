package constraints

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

const (
	shortRow    = 128  // a row of at most so many items is not scaled down: a sample takes it whole or not at all
	minSift     = 3000 // items, below which sifting gains nothing
	groupWeight = 20   // items that cost the simplex method as much as a group
)

// sift solves the LP. At prices from a sample it frees a band of the items that are
// nearest to changing sides, and solves that. If the band's prices would move a settled
// item, or the band is infeasible where p may not be, it tries again with a wider one.
func sift(p *Problem, interrupt func() error) (Relaxation, error) {
	n, long := len(p.Values), 0
	if n+groupWeight*p.Groups < minSift {
		return relaxDirectly(p, interrupt)
	}
	s := sifter{Problem: p, interrupt: interrupt, free: make([]bool, n), parted: p.nudged}
	for _, r := range p.Rows[p.Groups:] {
		if r.Len(n) > shortRow {
			long++
			continue
		}
		for _, j := range r.Items {
			s.free[j] = true
		}
	}
	// The share of the items that a sample misplaces is about √(rows / its size).
	size := 3 * math.Pow(float64(n), 2./3)
	width := int(4 * float64(n) * math.Sqrt(float64(long)/size))
	s.x = make([]float64, n)
	for kept := len(s.band()); 2*(width+kept) < n && 2*size < float64(n); size *= 4 {
		sample := s.sample(size / float64(n))
		guess, err := s.solve(sample)
		switch {
		case err != nil:
			return Relaxation{}, err
		case guess.Amounts != nil:
			s.settle(p.Values, guess.Prices, s.x)
			return s.solveBands(p.Values, guess.Prices, width)
		case s.refutes(guess.Prices):
			return guess, nil
		}
	}
	return relaxDirectly(p, interrupt)
}

// solve solves a part, and returns its prices for all rows. If it is stuck they are all 0.
func (s *sifter) solve(q *part) (Relaxation, error) {
	r, err := sift(&q.Problem, s.interrupt)
	if err == nil || errors.Is(err, ErrStuck) {
		err = s.interrupt()
	}
	return Relaxation{r.Amounts, q.spread(s.Problem, r.Prices)}, err
}

// solveBands solves ever wider bands around the items that score 0, as they do for the guiding values at the prices.
func (s *sifter) solveBands(guide, prices []float64, width int) (Relaxation, error) {
	for n := len(s.x); width < n; width = 2*width + 1 {
		reach, share := s.reach(width)
		if share > 0.4 && share*float64(n) > 1.5*float64(width) && !s.parted {
			return s.partTies(width)
		}
		items := s.widen(reach)
		if 3*len(items) > 2*n {
			break
		}
		band := s.restrict(items, s.x)
		r, err := s.solve(band)
		if err != nil || r.Amounts == nil && s.refutes(r.Prices) {
			return r, err
		}
		if r.Amounts != nil {
			moved := s.moved(r.Prices, band)
			if len(moved) == 0 {
				for k, j := range items {
					s.x[j] = r.Amounts[k]
				}
				return Relaxation{s.x, r.Prices}, nil
			}
			if len(moved) <= width { // these prices are better than the last
				for _, j := range moved {
					s.free[j] = true
				}
				prices = r.Prices
			}
		}
		s.settle(guide, prices, make([]float64, n))
	}
	return relaxDirectly(s.Problem, s.interrupt)
}

// partTies is for when most items tie, so that prices cannot tell which to settle on which side.
// The optimum of slightly different values can, and it tends to be one of the true values too.
func (s *sifter) partTies(width int) (Relaxation, error) {
	const nudge, grain = 1e-7, 1 << 30
	q, typical := *s.Problem, 0.0
	for _, value := range q.Values {
		typical += math.Abs(value) / float64(len(q.Values))
	}
	var random selection.Generator
	q.Values, q.nudged, s.parted = slices.Clone(q.Values), true, true
	for j := range q.Values {
		q.Values[j] += float64(nudge * cmp.Or(typical, 1) * float64(random.Below(grain)) / grain)
	}
	r, err := sift(&q, s.interrupt)
	if r.Amounts == nil {
		return r, err
	}
	s.settle(q.Values, r.Prices, s.x)
	for j, x := range r.Amounts {
		s.free[j], s.x[j] = s.free[j] || x != s.x[j], x
	}
	return s.solveBands(q.Values, r.Prices, width/4)
}

// sample returns a problem over about the given share of the items, with about the same prices.
// Its rows leave that share of the room that they leave at the lower bounds or, with groups, at Start,
// which keeps the count consistent with theirs.
func (s *sifter) sample(share float64) *part {
	n := len(s.Values)
	var items []int
	var random selection.Generator
	stride := int(1/share) + 1
	if s.Groups == 0 {
		for j := 0; j+stride <= n; j += stride {
			items = append(items, j+random.Below(stride))
		}
	}
	for _, group := range s.Rows[:s.Groups] {
		if len(group.Items) > shortRow {
			for k := 0; k < len(group.Items); k += stride {
				items = append(items, group.Items[k+random.Below(min(stride, len(group.Items)-k))])
			}
		} else if random.Below(stride) == 0 {
			items = append(items, group.Items...)
		}
	}
	start := s.Start
	if s.Groups == 0 {
		start = s.x
		copy(start, s.Lower)
	}
	q := s.restrict(items, start)
	for k, i := range q.rows {
		r, length := &q.Rows[k], s.Rows[i].Len(n)
		switch kept := r.Len(len(items)); {
		case k >= q.Groups && length <= shortRow || kept == 0:
			r.Lo, r.Hi = -infinity, infinity
		case kept < length:
			total, scale := r.Total(q.Start).Net, float64(kept)/float64(length)
			r.Lo, r.Hi = total+float64(scale*(r.Lo-total)), total+float64(scale*(r.Hi-total))
		}
	}
	return q
}
