package solver

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// direction is a slope, held exactly as two points with head to the right of tail, or above it.
type direction struct{ tail, head exact.Point }

var (
	vertical   = direction{head: exact.Point{Y: 1}}
	horizontal = direction{head: exact.Point{X: 1}}
)

// side is where sites lie from the threshold line, as the sign of their height over it.
type side int

const (
	fullSide  side = 1
	emptySide side = -1
)

// height is +1 if p lies above the line of direction d through origin, −1 if below, 0 if on it.
func (d direction) height(origin, p exact.Point) int { return exact.Cross(d.tail, d.head, origin, p) }

// compare is +1 if d is steeper than e, −1 if flatter, 0 if they are parallel.
func (d direction) compare(e direction) int { return exact.Cross(e.tail, e.head, d.tail, d.head) }

// toward returns the direction of the line through pivot and a site on side s that it meets in turning.
func (s side) toward(pivot, p exact.Point) direction {
	if s == fullSide {
		return direction{p, pivot}
	}
	return direction{pivot, p}
}

// nextStray returns the first of sites, from place i on, that is not strictly on
// side s of the line of direction d through origin, and whether it is on the line.
// If there is none it returns len(sites).
func (s side) nextStray(sites []site, i int, d direction, origin exact.Point) (_ int, onLine bool) {
	dx, dy := float64(s)*(d.head.X-d.tail.X), float64(s)*(d.head.Y-d.tail.Y)
	for ; i < len(sites); i++ {
		p := sites[i].Point
		l := dx * (p.Y - origin.Y)
		det, doubt := l-dy*(p.X-origin.X), exact.FilterRelative*math.Abs(l)+exact.FilterUnderflow
		if det > doubt {
			continue
		}
		if det < -doubt {
			return i, false
		}
		if height := exact.CrossClose(d.tail, d.head, origin, p); height != int(s) {
			return i, height == 0
		}
	}
	return i, false
}
