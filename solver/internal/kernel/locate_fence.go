package kernel

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// FenceLines is the most lines in a Fence.
const FenceLines = 5

// Fence is a few lines, rounded so that one pass can test sites against them all.
// A site's distance to the left of line i is sign·Y − slopes[i]·X − offsets[i].
type Fence struct {
	Ahead int // how many places on, or back, lie the sites to fetch into the cache meanwhile

	slopes, offsets [FenceLines]float64
	lines           int        // 0 if they cannot be rounded
	sign            [4]float64 // as a sign bit alone; this and the rest stand once for each lane
	steepest, doubt [4]float64 // the part of a site's doubt that is in proportion to X, and the fixed part
}

// fenceRelative covers the rounding of a slope and of a distance, relative to their terms.
const fenceRelative = 0x1p-48

// Set makes f of at most FenceLines lines, which all point to the right or all to the left.
func (f *Fence) Set(lines []Line) {
	sign := math.Copysign(1, lines[len(lines)-1].Head.X-lines[len(lines)-1].Tail.X)
	steepest, size := 0.0, 0.0
	for i := range f.slopes {
		l := &lines[min(i, len(lines)-1)]
		slope := (l.Head.Y - l.Tail.Y) / (l.Head.X - l.Tail.X)
		f.slopes[i], f.offsets[i] = sign*slope, sign*(l.Origin.Y-slope*l.Origin.X)
		slope = math.Abs(slope) + exact.FilterUnderflow
		steepest, size = max(steepest, slope), max(size, math.Abs(l.Origin.Y)+slope*math.Abs(l.Origin.X))
	}
	if f.lines = 0; steepest < 1e150 { // not vertical, and no product can overflow
		f.lines = len(lines)
	}
	for lane := range 4 {
		f.sign[lane], f.steepest[lane], f.doubt[lane] = math.Copysign(0, sign), steepest, fenceRelative*size+exact.FilterUnderflow
	}
}

// Filter returns those of at most 64 sites that are not clearly to the left of every
// line, and those among them that are clearly to the right of one.
func (f *Fence) Filter(sites []Site) (notLeft, right uint64) {
	if f.lines == 0 {
		return 1<<len(sites) - 1, 0
	}
	return f.filter(sites)
}

func (f *Fence) filterPlain(sites []Site) (notLeft, right uint64) {
	sign := math.Copysign(1, f.sign[0])
	for i, s := range sites {
		distance := math.Inf(1)
		for n := range f.lines {
			distance = min(distance, sign*s.Y-f.slopes[n]*s.X-f.offsets[n])
		}
		doubt := fenceRelative*(math.Abs(s.Y)+f.steepest[0]*math.Abs(s.X)) + f.doubt[0]
		notLeft |= oneIf(distance <= doubt) << (i & 63)
		right |= oneIf(distance < -doubt) << (i & 63)
	}
	return notLeft, right
}
