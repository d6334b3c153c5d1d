package constraints

import (
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/selection"
	"github.com/knapwalk/knapwalk/solver/internal/simplex"
)

const (
	shortRow = 128  // a row of at most so many items is not scaled down: a sample takes it whole or not at all
	minSift  = 3000 // items, with a group counted as groupWeight of them, below which sifting gains nothing

	groupWeight = 20
)

// sift solves the LP. At prices from a sample it frees a band of the items that are
// nearest to changing sides, and solves that. If the band's prices would move a settled
// item, or the band is infeasible where p may not be, it tries again with a wider one.
func sift(p *Problem, interrupt func() error) (Relaxation, error) {
	n, long := len(p.Values), 0
	s := sifter{Problem: p, free: make([]bool, n)}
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
	size := 2 * math.Pow(float64(n), 2./3)
	width := int(2.5 * float64(n) * math.Sqrt(float64(long)/size))
	if n+groupWeight*p.Groups < minSift || 2*(width+len(s.band())) > n {
		return relaxDirectly(p, interrupt)
	}
	sample := p.sample(size / float64(n))
	guess, err := sift(&sample.Problem, interrupt)
	if err != nil && !errors.Is(err, ErrStuck) {
		return Relaxation{}, err
	}
	prices := sample.spread(p, guess.Prices)
	if guess.Amounts == nil {
		if s.refutes(prices) {
			return Relaxation{Prices: prices}, nil
		}
		return relaxDirectly(p, interrupt)
	}
	s.x = make([]float64, n)
	s.settle(p.Values, prices, s.x)
	for ; ; width = 2*width + 1 {
		s.widen(width)
		items := s.band()
		if err := interrupt(); err != nil {
			return Relaxation{}, err
		}
		if 3*len(items) > 2*n || width > n {
			return relaxDirectly(p, interrupt)
		}
		band := p.restrict(items, s.x)
		r, err := sift(&band.Problem, interrupt)
		if err != nil && !errors.Is(err, ErrStuck) {
			return Relaxation{}, err
		}
		found := band.spread(p, r.Prices)
		if r.Amounts == nil {
			if s.refutes(found) {
				return Relaxation{Prices: found}, nil
			}
		} else if moved := s.moved(found, band); len(moved) == 0 {
			for k, j := range items {
				s.x[j] = r.Amounts[k]
			}
			return Relaxation{s.x, found}, nil
		} else if len(moved) <= width { // these prices are better than the last
			for _, j := range moved {
				s.free[j] = true
			}
			prices = found
		}
		s.settle(p.Values, prices, make([]float64, n))
	}
}

// sample returns a problem over about the given share of the items, with about the same prices.
// Its rows leave that share of the room that they leave at Start, which keeps them consistent.
func (p *Problem) sample(share float64) *part {
	n := len(p.Values)
	var items []int
	var random selection.Generator
	stride := int(1/share) + 1
	if p.Groups == 0 {
		for j := 0; j+stride <= n; j += stride {
			items = append(items, j+random.Below(stride))
		}
	}
	for _, group := range p.Rows[:p.Groups] {
		if len(group.Items) > shortRow {
			for k := 0; k < len(group.Items); k += stride {
				items = append(items, group.Items[k+random.Below(min(stride, len(group.Items)-k))])
			}
		} else if random.Below(stride) == 0 {
			items = append(items, group.Items...)
		}
	}
	q := p.restrict(items, p.Start)
	for k, i := range q.rows {
		r, length := &q.Rows[k], p.Rows[i].Len(n)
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

// A sifter keeps apart the free items of a problem and the settled ones.
type sifter struct {
	*Problem
	free     []bool
	x        []float64 // the settled items' amounts
	scores   []float64 // the items' reduced costs
	marginal []int     // of each group, the item that sets its price, or none
	points   []simplex.Point
}

const none = -1

func (s *sifter) band() (items []int) {
	for j, free := range s.free {
		if free {
			items = append(items, j)
		}
	}
	return items
}

// widen frees about the given number of items, those whose scores are nearest to 0.
func (s *sifter) widen(width int) {
	const probes = 4096
	var random selection.Generator
	sizes := make([]float64, probes)
	for k := range sizes {
		sizes[k] = math.Abs(s.scores[random.Below(len(s.scores))])
	}
	slices.Sort(sizes)
	reach := sizes[min(probes*width/len(s.scores), probes-1)]
	for j, score := range s.scores {
		if math.Abs(score) <= reach {
			s.free[j] = true
		}
	}
	// An item of a group moves only in exchange with the marginal one.
	for g, j := range s.marginal {
		if j != none && slices.ContainsFunc(s.Rows[g].Items, func(j int) bool { return s.free[j] }) {
			s.free[j] = true
		}
	}
}
