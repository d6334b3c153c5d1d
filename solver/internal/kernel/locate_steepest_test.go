package kernel

import (
	"math/rand/v2"
	"testing"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

func TestRaysKeepTheSteepest(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for round := range 2000 {
		sites, point := sitesNearALine(rng, round)
		rays := Rays{Pivot: point(), Side: float64(1 - 2*rng.IntN(2))}
		plain := rays
		found := rays.Include(sites)
		if want := plain.includePlain(sites); found != want || rays != plain {
			t.Fatalf("got %x and %v, want %x and %v", found, rays, want, plain)
		}
		// Turned half about, rays to the left keep their order.
		rises := func(s Site) bool { return rays.Side*(s.X-rays.Pivot.X) > 0 && rays.Side*(s.Y-rays.Pivot.Y) > 0 }
		for i, s := range sites {
			steepest := rises(s)
			for _, other := range sites {
				steepest = steepest && (!rises(other) || exact.Cross(rays.Pivot, s.Point, rays.Pivot, other.Point) <= 0)
			}
			if steepest && found>>i&1 == 0 {
				t.Fatalf("%v misses %v among %v", rays, s, sites)
			}
		}
	}
}
