package constraints

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/simplex"
	"github.com/knapwalk/knapwalk/solver/internal/whole"
)

// Goal says which choices of whole items to list.
type Goal struct {
	Best   int // how many, at least 1
	Differ int // how many items of every earlier choice each leaves out, if all bounds are at most 1; or 0

	// Plain, if set, solves the problem without its constraints. It returns a choice, and a
	// value that none passes. The search calls it at most once, when it proves to be hard.
	Plain func() (amounts []float64, bound float64, err error)
}

// Ranking is the outcome of a search.
type Ranking struct {
	Stopped  error     // what ended the search, or nil if the choices are proven and no more are due
	Conflict *Conflict // if there is no choice
	s        *search
}

// Len returns the number of choices.
func (r Ranking) Len() int { return len(r.s.listed) }

// Choice returns the amounts of choice k, which are valid until the next call, and a
// value that no choice in its place can pass.
func (r Ranking) Choice(k int) (amounts []float64, bound float64, proven bool) {
	s, c := r.s, r.s.listed[k]
	for rank, j := range s.order {
		s.x[j] = s.anchor[rank]
	}
	for _, change := range c.changes {
		s.x[s.order[change.rank]] = change.amount
	}
	return s.x, c.bound, c.bound == c.value
}

const (
	firstCore = 40 // items, beyond the fractional ones

	// The search's own measure of time, in the units of simplex.Work: about a nanosecond.
	graceWork = 2e7 // until then no limit ends a search that has no choice
	plainWork = 5e6 // from then on it asks Goal.Plain
)

// errDone ends a search whose list is complete.
var errDone = errors.New("the list is complete")

// A search finds the best choices of whole items.
type search struct {
	*Problem
	list
	limits whole.Limits

	order    []int       // the items that can change, the cheapest first
	costs    []float64   // by rank, the least that a change of the item loses from relaxed
	x        []float64   // by item, the anchor: the whole amounts that the LP's prices favour
	anchored choiceTotal // of the anchor
	relaxed  float64     // the LP's bound
	step     float64     // of the grid that the values lie on, or 0

	bound         float64 // no choice that is still to be found passes this
	work          int
	maxWork       int // or 0 for no limit
	nodes         int
	prices, cells []float64
	pickWork      int
	treeOnly      bool
	gains         []gain // by rank
	average       gain
}

// choiceTotal sums a choice.
type choiceTotal struct {
	value        exact.Sum
	gross, items float64
}

// Search lists the best choices of whole items. The counts and bounds of p are whole numbers, and no
// choice passes bound. The error is whole.ErrTooMany; what limits.Check returns is in Stopped.
func Search(p *Problem, bound float64, goal Goal, limits whole.Limits) (Ranking, error) {
	s := &search{Problem: p, list: list{Goal: goal}, limits: limits, bound: infinity}
	s.limits.Check = func(value, proven float64) error { return limits.Check(value, min(proven, bound)) }
	root, err := Relax(p, s.tick)
	switch {
	case errors.Is(err, ErrStuck): // the search needs no prices to be right
		root = Relaxation{p.Start, make([]float64, len(p.Rows))}
	case err != nil:
		return Ranking{Stopped: err, s: s}, nil
	case root.Amounts == nil:
		return Ranking{Conflict: new(LPConflict(p, root.Prices, s.tick)), s: s}, nil
	}
	if err := s.prepare(root); err != nil {
		return Ranking{}, err
	}
	r := Ranking{Stopped: s.run(), s: s}
	if r.Stopped == nil && r.Len() == 0 {
		r.Conflict = new(s.conflict())
	}
	return r, nil
}

// prepare finds the anchor, and the order of the items, from the LP's optimum.
func (s *search) prepare(root Relaxation) error {
	p := s.Problem
	if p.Rows[p.CountRow()].Total(root.Amounts).Net > whole.MaxAmount {
		return whole.ErrTooMany
	}
	if count := p.Rows[p.CountRow()]; s.Differ == 1 && count.Lo == count.Hi || s.Best == 1 {
		s.Differ = 0 // any other choice of as many items leaves one out
	}
	s.x, s.step = make([]float64, len(p.Values)), gridStep(p.Values)
	var reduced []float64
	s.prices = root.Prices
	if reduced, s.relaxed = p.Priced(s.prices); s.relaxed == infinity {
		clear(s.prices)
		reduced, s.relaxed = p.Priced(nil)
	}
	s.bound = s.relaxed
	type costed struct {
		cost float64
		item int
	}
	changes := make([]costed, 0, len(reduced))
	for j, d := range reduced {
		cost := math.Abs(d)
		if s.x[j] = p.favoured(j, d); d == 0 {
			if s.x[j] = math.Floor(root.Amounts[j]); s.x[j] != root.Amounts[j] {
				cost = -1
			}
		}
		if lo, hi := p.Bounds(j); lo < hi {
			changes = append(changes, costed{cost, j})
		}
		if s.x[j] != 0 {
			s.anchored.move(p.Values[j], 0, s.x[j])
		}
	}
	slices.SortFunc(changes, func(a, b costed) int {
		if a.cost < b.cost || a.cost == b.cost && a.item < b.item {
			return -1
		}
		return 1
	})
	s.order, s.costs, s.anchor = make([]int, len(changes)), make([]float64, len(changes)), make([]float64, len(changes))
	for rank, c := range changes {
		s.order[rank], s.costs[rank], s.anchor[rank] = c.item, c.cost, s.x[c.item]
	}
	if slices.ContainsFunc(root.Prices[p.FirstConstraint():], func(y float64) bool { return y != 0 }) {
		s.Plain = nil // its choice would break a constraint, and its bound be weak
	}
	return nil
}

// move changes the amount of an item of the given value.
func (t *choiceTotal) move(value, from, to float64) {
	t.value.AddProduct(value, to-from)
	t.gross += float64(math.Abs(value) * (to - from))
	t.items += min(to, 1) - min(from, 1)
}

// run searches ever larger cores, lists what it found, and returns what stopped it.
func (s *search) run() error {
	fractional, _ := slices.BinarySearch(s.costs, 0)
	var err error
	for size := 2*fractional + firstCore; err == nil; size *= 2 {
		// One a little larger is worth it if it holds every change that the cutoff still allows.
		if enough, _ := slices.BinarySearch(s.costs, s.relaxed-s.cutoff()); enough <= size+size/2 {
			size = max(enough, fractional, 1)
		}
		c := s.newCore(min(size, len(s.order)))
		if err = c.explore(); err == nil {
			err = s.lowerBound(c.outside)
		}
	}
	for s.missing() > 0 && len(s.waiting) > 0 {
		s.promote(s.bound)
	}
	switch {
	case !errors.Is(err, errDone):
		return err
	case s.gapped:
		return whole.ErrGap
	}
	return nil
}

// lowerBound notes that no choice that is still to be found passes bound. It returns errDone if that ends the search.
func (s *search) lowerBound(bound float64) error {
	if bound < s.bound {
		s.bound = bound
	}
	if steps := s.bound / s.step; math.Abs(steps) < 1e12 {
		s.bound = min(s.bound, float64(math.Floor(steps+1e-3)*s.step))
	}
	if s.settle(s.bound, s.limits.Gap) || s.bound == -infinity {
		return errDone
	}
	return nil
}

// tick is check for an LP to call.
func (s *search) tick() error { return s.check(simplex.CheckEvery, 0) }

// check adds to the work done, and returns an error if a limit is reached with so many bytes of tables.
func (s *search) check(work int, bytes int64) error {
	s.work += work
	switch best := s.best(); {
	case s.maxWork > 0 && s.work > s.maxWork:
		return whole.ErrTime
	case best == nil && s.work < graceWork:
		return nil
	case bytes+s.bytes > s.limits.Memory:
		return whole.ErrMemory
	case best == nil:
		return s.limits.Check(nan, s.bound)
	default:
		return s.limits.Check(best.value, cmp.Or(best.bound, max(s.bound, best.value)))
	}
}

// offer adds the choice with the given amounts by rank, which meets the rows, if it differs enough.
func (s *search) offer(amounts []float64) *choice {
	c := s.newChoice(amounts)
	if !slices.ContainsFunc(s.listed, func(earlier *choice) bool { return !s.differs(c, earlier) }) {
		s.add(c)
	}
	return c
}

// gainOf returns the reduced cost of the item of the given rank, if its bounds are 0 and 1.
func (s *search) gainOf(rank int) float64 { return max(s.costs[rank], 0) * (2*s.anchor[rank] - 1) }

func (s *search) newChoice(amounts []float64) *choice {
	const closeEnough = 5e-13 // share of Σ|q·x| by which a choice may be better than a proven one
	c, total := &choice{}, s.anchored
	total.value = total.value.Clone()
	for rank, x := range amounts {
		if x != s.anchor[rank] {
			c.changes = append(c.changes, change{rank, x})
			total.move(s.Values[s.order[rank]], s.anchor[rank], x)
		}
	}
	c.value = total.value.Value()
	play := closeEnough * total.gross
	c.above = c.value + max(play, s.step/2, s.step-2*play-s.step/1024)
	if play > s.step/2 && s.step > 0 && total.gross < 1e15*s.step {
		c.above = c.value + s.step/2
	}
	c.bytes = int64(100 + 16*cap(c.changes))
	if s.Best > 1 {
		c.bytes += 200 + 16*int64(total.items)
	}
	return c
}

// askPlain tries the best choice without the constraints, once the search has proven to be hard.
func (s *search) askPlain() error {
	if s.Plain == nil || s.work < plainWork || !s.isFull() && s.work < 10*plainWork {
		return nil
	}
	amounts, bound, err := s.Plain()
	if s.Plain = nil; err != nil {
		return err
	}
	if s.Holds(amounts) {
		s.offer(gather(amounts, s.order))
	}
	return s.lowerBound(bound)
}
