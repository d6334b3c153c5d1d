package kernel

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Site is a point with room for its owner's bookkeeping.
type Site struct {
	exact.Point
	ID    int32
	Group int32
}

// Line runs through Origin in the direction from Tail to Head. Its left is
// above it if Head is to the right of Tail.
type Line struct{ Tail, Head, Origin exact.Point }

// Locate sorts out the sites whose bits are set in wanted, at most 64, exactly.
// It returns those to the right of the line and those on it.
func Locate(sites []Site, wanted uint64, line *Line) (right, on uint64) {
	if bits.OnesCount64(wanted) <= 3 { // a pass over all would take longer
		for ; wanted != 0; wanted &= wanted - 1 {
			i := bits.TrailingZeros64(wanted)
			side := exact.Cross(line.Tail, line.Head, line.Origin, sites[i].Point)
			right, on = right|oneIf(side < 0)<<i, on|oneIf(side == 0)<<i
		}
		return right, on
	}
	notLeft, right := filter(sites, line)
	doubtful := notLeft &^ right & wanted
	if bits.OnesCount64(doubtful) > 2 { // a line is often drawn through two of the sites
		notLeft, closeRight := filterClose(sites, line)
		right |= closeRight
		doubtful &= notLeft &^ closeRight
	}
	for ; doubtful != 0; doubtful &= doubtful - 1 {
		bit := doubtful & -doubtful
		switch exact.CrossClose(line.Tail, line.Head, line.Origin, sites[bits.TrailingZeros64(bit)].Point) {
		case -1:
			right |= bit
		case 0:
			on |= bit
		}
	}
	return right & wanted, on
}

// filterPlain returns the sites that are not clearly to the left of the line,
// and those among them that are clearly to its right.
func filterPlain(sites []Site, line *Line) (notLeft, right uint64) {
	dx, dy := line.Head.X-line.Tail.X, line.Head.Y-line.Tail.Y
	for i, s := range sites {
		l := dx * (s.Y - line.Origin.Y)
		det, doubt := l-dy*(s.X-line.Origin.X), exact.FilterRelative*math.Abs(l)+exact.FilterUnderflow
		notLeft |= oneIf(det <= doubt) << (i & 63)
		right |= oneIf(det < -doubt) << (i & 63)
	}
	return notLeft, right
}

func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
