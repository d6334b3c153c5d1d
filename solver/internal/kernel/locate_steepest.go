package kernel

import (
	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Rays are those from a pivot to the sites on one side of it.
type Rays struct {
	Pivot    exact.Point
	Side     float64 // 1 for the sites to its right, −1 for those to its left
	Steepest float64 // the greatest rounded slope so far; at least 0
}

// A rounded slope is within 3 roundings of the true one, unless it has overflowed or underflowed.
const nearlyAsSteep, steepestNormal = 1 - 0x1p-48, 0x1p1000

// Include takes account of at most 64 sites. It returns those whose rays may be the steepest so far.
func (r *Rays) Include(sites []Site) uint64 { return r.include(sites) }

func (r *Rays) includePlain(sites []Site) (found uint64) {
	var slopes [64]float64
	for i, s := range sites {
		if slopes[i] = -1; r.Side*(s.X-r.Pivot.X) > 0 {
			slopes[i] = (s.Y - r.Pivot.Y) / (s.X - r.Pivot.X)
			r.Steepest = max(r.Steepest, slopes[i])
		}
	}
	least := nearlyAsSteep*min(r.Steepest, steepestNormal) - exact.FilterUnderflow
	for i := range sites {
		found |= oneIf(slopes[i] >= least) << i
	}
	return found
}
