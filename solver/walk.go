package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
)

// walk follows the threshold line as its slope, the budget price, falls from +Inf
// to 0. The line rests on the threshold site and turns about it until it meets
// other sites (the paper's Theorem 2). Finding those is the job of a route; this
// file moves the amounts and decides where the walk ends.
type walk struct {
	ctx    context.Context
	ledger ledger
	visit  func(*walk) error // sees step 0 and every move up to the budget; may be nil

	sites []site // the full ones, then the threshold site, then the empty ones
	at    int    // the place of the threshold site
	twins twins
	twin  int // which of that site's items is the threshold

	step   int
	move   move    // the latest
	theta  float64 // its slope
	fit    fit     // of the latest vertex that was visited
	result optimum
}

// A route calls turn for every line that the walk meets, in order, until none of positive slope is left.
type route func(*walk) error

// errArrived ends a route early: the walk has its result.
var errArrived = errors.New("solver: walk has reached the budget")

// walkModel walks a valid model from its lightest vertex to its optimum.
func walkModel(ctx context.Context, m model, follow route, visit func(*walk) error) (optimum, error) {
	w := &walk{ctx: ctx, ledger: newLedger(&m, m.newSet()), visit: visit, theta: math.MaxFloat64}
	l := &w.ledger
	c := newChooser(&m)
	if counted, err := c.choose(ctx, math.Inf(1), l, m.newSet()); err != nil {
		return optimum{}, err
	} else if !counted {
		return optimum{cause: CauseCount}, nil
	}
	if w.fit = l.fit(); w.fit == overBudget {
		return l.closeAtVertex(math.Inf(1)), nil
	}
	if err := w.show(); err != nil {
		return optimum{}, err
	}
	err := w.placeSites()
	if err == nil && len(w.sites) > 1 {
		err = follow(w)
	}
	switch {
	case err == nil:
		return l.closeAtVertex(0), nil
	case errors.Is(err, errArrived):
		return w.result, nil
	}
	return optimum{}, err
}

func (w *walk) show() error {
	if err := w.ctx.Err(); err != nil || w.visit == nil {
		return err
	}
	return w.visit(w)
}

func (w *walk) placeSites() (err error) {
	l := &w.ledger
	if w.sites, w.twins, err = findSites(w.ctx, &l.model); err != nil || len(w.sites) == 0 {
		return err
	}
	for i := range w.sites {
		if s := &w.sites[i]; l.full.Has(w.twins.item(s, 0)) && s.Point != l.threshold.Point {
			w.swap(i, w.at)
			w.at++
		}
	}
	w.swap(w.at, slices.IndexFunc(w.sites, func(s site) bool { return s.Point == l.threshold.Point }))
	for w.twins.item(&w.sites[w.at], w.twin) != l.threshold.index {
		w.twin++
	}
	return nil
}

func (w *walk) swap(i, j int) { w.sites[i], w.sites[j] = w.sites[j], w.sites[i] }

// turn takes the line past the threshold site and the others on it, whose places
// are met, ascending. It returns the two ends of that run of sites.
//
// Just before, the lighter of these sites rank higher; just after, the heavier.
// So the amount among them moves from the light end to the heavy end. Each
// crossing settles one site, and m sites on one line need fewer than 2m.
func (w *walk) turn(met []int) (lightest, heaviest exact.Point, err error) {
	lo, hi := w.at, w.at
	fullOnes, _ := slices.BinarySearch(met, w.at)
	for _, i := range slices.Backward(met[:fullOnes]) {
		lo--
		w.swap(i, lo)
	}
	for _, i := range met[fullOnes:] {
		hi++
		w.swap(i, hi)
	}
	line := w.sites[lo : hi+1]
	if len(line) > 2 {
		if err := interrupt.Sort(w.ctx, line, func(s, t site) int { return cmp.Compare(s.X, t.X) }); err != nil {
			return lightest, heaviest, err
		}
	}
	lightest, heaviest = line[0].Point, line[len(line)-1].Point
	// The exact slope has fallen, but its rounding might not have.
	w.theta = min(w.theta, slope(lightest, heaviest))
	giver, taker := w.at-lo, len(line)-1
	for giver >= 0 {
		filled := false
		if giver < taker {
			if filled, err = w.cross(&line[giver], &line[taker]); err != nil {
				return lightest, heaviest, err
			}
		}
		if filled {
			taker--
		} else {
			giver--
		}
	}
	slices.Reverse(line)
	w.at = hi - taker
	return lightest, heaviest, nil
}

// cross moves amounts between two sites, one of which is the threshold site,
// until to is filled or else from is emptied.
func (w *walk) cross(from, to *site) (filled bool, err error) {
	l, mv := &w.ledger, &w.move
	giver, taker := w.twin, 0
	if l.threshold.Point == to.Point {
		giver, taker = w.twins.size(from)-1, w.twin
	}
	for giver >= 0 && taker < w.twins.size(to) {
		i, j := w.twins.item(from, giver), w.twins.item(to, taker)
		mv.from, mv.to = item{from.Point, l.bound(i), i}, item{to.Point, l.bound(j), j}
		l.exchange(mv)
		if !mv.isEmpty() {
			if err := w.arrive(); err != nil {
				return false, err
			}
		}
		if l.threshold.index == i {
			w.twin, taker = giver, taker+1
		} else {
			w.twin, giver = taker, giver-1
		}
	}
	return giver >= 0, nil
}

// arrive deals with the vertex that a move has led to.
func (w *walk) arrive() error {
	l, start := &w.ledger, w.fit
	// From a vertex that meets the budget, the next move is not shown. It only
	// supplies the price, which is what one more unit of budget would bring.
	if start == underBudget {
		w.step++
		if err := w.show(); err != nil {
			return err
		}
		if math.IsInf(l.budget, 1) {
			return nil
		}
		if w.fit = l.fit(); w.fit != overBudget {
			return nil
		}
	}
	w.result = l.closeOnMove(&w.move, start, w.theta)
	return errArrived
}
