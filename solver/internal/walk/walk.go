// Package walk follows the value curve from its lightest vertex, in exact order.
package walk

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/interrupt"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// walk follows the threshold line as its slope, the budget price, falls from +Inf
// to 0. The line rests on the threshold site and turns about it until it meets
// other sites (the paper's Theorem 2). Finding those is the job of a route; this
// file moves the amounts and decides where the walk ends.
type walk struct {
	ctx    context.Context
	ledger model.Ledger
	visit  func(*walk) error // sees step 0 and every move up to the budget; may be nil

	sites []site // the full ones, then the threshold site, then the empty ones
	at    int    // the place of the threshold site
	twins twins
	twin  int // which of that site's items is the threshold

	step   int
	move   model.Move // the latest
	theta  float64    // its slope
	fit    model.Fit  // of the latest vertex that was visited
	result model.Optimum
}

// A route calls turn for every line that the walk meets, in order, until none of positive slope is left.
type route func(*walk) error

// errArrived ends a route early: the walk has its result.
var errArrived = errors.New("solver: walk has reached the budget")

// walkModel walks a valid model from its lightest vertex to its optimum.
func walkModel(ctx context.Context, m model.Model, follow route, visit func(*walk) error) (model.Optimum, error) {
	w := &walk{ctx: ctx, ledger: model.NewLedger(&m, m.NewSet()), visit: visit, theta: math.MaxFloat64}
	l := &w.ledger
	c := model.NewChooser(&m)
	if counted, err := c.Choose(ctx, math.Inf(1), l, m.NewSet()); err != nil {
		return model.Optimum{}, err
	} else if !counted {
		return model.Optimum{Fault: model.TotalFault}, nil
	}
	if w.fit = l.Fit(); w.fit == model.OverBudget {
		return l.CloseAtVertex(math.Inf(1)), nil
	}
	if err := w.show(); err != nil {
		return model.Optimum{}, err
	}
	err := w.placeSites()
	if err == nil && len(w.sites) > 1 {
		err = follow(w)
	}
	switch {
	case err == nil:
		return l.CloseAtVertex(0), nil
	case errors.Is(err, errArrived):
		return w.result, nil
	}
	return model.Optimum{}, err
}

func (w *walk) show() error {
	if err := w.ctx.Err(); err != nil || w.visit == nil {
		return err
	}
	return w.visit(w)
}

func (w *walk) placeSites() (err error) {
	l := &w.ledger
	if w.sites, w.twins, err = findSites(w.ctx, &l.Model); err != nil || len(w.sites) == 0 {
		return err
	}
	for i := range w.sites {
		if s := &w.sites[i]; l.Full.Has(w.twins.item(s, 0)) && s.Point != l.Threshold.Point {
			w.swap(i, w.at)
			w.at++
		}
	}
	w.swap(w.at, slices.IndexFunc(w.sites, func(s site) bool { return s.Point == l.Threshold.Point }))
	for w.twins.item(&w.sites[w.at], w.twin) != l.Threshold.Index {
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
	w.theta = min(w.theta, model.Slope(lightest, heaviest))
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
	if l.Threshold.Point == to.Point {
		giver, taker = w.twins.size(from)-1, w.twin
	}
	for giver >= 0 && taker < w.twins.size(to) {
		i, j := w.twins.item(from, giver), w.twins.item(to, taker)
		mv.From, mv.To = model.Item{Point: from.Point, Bound: l.UpperBound(i), Index: i}, model.Item{Point: to.Point, Bound: l.UpperBound(j), Index: j}
		l.Exchange(mv)
		if !mv.IsEmpty() {
			if err := w.arrive(); err != nil {
				return false, err
			}
		}
		if l.Threshold.Index == i {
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
	if start == model.UnderBudget {
		w.step++
		if err := w.show(); err != nil {
			return err
		}
		if math.IsInf(l.Budget, 1) {
			return nil
		}
		if w.fit = l.Fit(); w.fit != model.OverBudget {
			return nil
		}
	}
	w.result = l.CloseOnMove(&w.move, start, w.theta)
	return errArrived
}
