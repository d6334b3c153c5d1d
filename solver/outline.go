package solver

import (
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// outline is what a few drawn sites allow the line to do from now on. Its
// positions form a convex polygon in the plane of the two prices, so a site is
// out of reach if it is on its own side at every corner.
type outline struct{ full, empty hull }

// hull is one side of an outline.
type hull struct {
	drawn   []site
	corners []corner // by falling slope, from the present direction to the last possible
}

// draw picks sites evenly from either side of place at.
func (o *outline) draw(sites []site, lo, at, hi int, random *generator) {
	stride := (hi - lo) / drawnSites
	o.full.drawn, o.empty.drawn = o.full.drawn[:0], o.empty.drawn[:0]
	for start := lo; start+stride <= hi; start += stride {
		if i := start + random.below(stride); i < at {
			o.full.drawn = append(o.full.drawn, sites[i])
		} else if i > at {
			o.empty.drawn = append(o.empty.drawn, sites[i])
		}
	}
}

// trace finds the corners. It rolls a line under the drawn full sites and another
// over the empty ones, both turning from direction now, until they coincide or lie flat.
func (o *outline) trace(now direction) {
	fullTurn, emptyTurn := o.full.start(fullSide, now), o.empty.start(emptySide, now)
	for {
		last := horizontal
		if len(o.full.drawn) > 0 && len(o.empty.drawn) > 0 {
			if d := (direction{o.full.guard(), o.empty.guard()}); d.tail.X < d.head.X && d.tail.Y < d.head.Y {
				last = d
			}
		}
		switch fullFirst := fullTurn.compare(emptyTurn) >= 0; {
		case fullFirst && fullTurn.compare(last) > 0:
			fullTurn = o.full.advance(fullSide, corner{fullTurn, fullTurn.tail})
		case !fullFirst && emptyTurn.compare(last) > 0:
			emptyTurn = o.empty.advance(emptySide, corner{emptyTurn, emptyTurn.head})
		default:
			o.full.finish(last)
			o.empty.finish(last)
			return
		}
	}
}

// start finds the drawn site nearest the line, and returns the direction at which the next takes over.
func (h *hull) start(s side, now direction) direction {
	h.corners = h.corners[:0]
	if len(h.drawn) == 0 {
		return horizontal
	}
	nearest := h.drawn[0].Point
	for i := 1; ; i++ {
		var onLine bool
		if i, onLine = s.nextStray(h.drawn, i, now, nearest); i == len(h.drawn) {
			return h.advance(s, corner{now, nearest})
		}
		if p := h.drawn[i].Point; !onLine || s.leads(p, nearest) {
			nearest = p
		}
	}
}

// advance adds a corner, and returns the direction at which the next site takes over.
func (h *hull) advance(s side, c corner) direction {
	h.corners = append(h.corners, c)
	steepest, next := horizontal, c.guard
	for i := 0; ; i++ {
		var onLine bool
		if i, onLine = s.nextStray(h.drawn, i, steepest, c.guard); i == len(h.drawn) {
			return steepest
		}
		if p := h.drawn[i].Point; !onLine || next != c.guard && s.leads(p, next) {
			steepest, next = s.toward(c.guard, p), p
		}
	}
}

// leads reports whether, of two sites on one line, p is the nearer once the line has turned on.
func (s side) leads(p, q exact.Point) bool {
	if p.X == q.X {
		return float64(s)*p.Y < float64(s)*q.Y
	}
	return float64(s)*p.X < float64(s)*q.X
}

func (h *hull) finish(last direction) {
	if len(h.drawn) > 0 {
		h.corners = append(h.corners, corner{last, h.guard()})
	}
}

func (h *hull) guard() exact.Point { return h.corners[len(h.corners)-1].guard }

func (h *hull) isGuard(p exact.Point) bool {
	return slices.ContainsFunc(h.corners, func(c corner) bool { return c.guard == p })
}
