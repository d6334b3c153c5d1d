package kernel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// sitesNearALine draws sites of any scale, and returns the function that drew them.
func sitesNearALine(rng *rand.Rand, round int) ([]Site, func() exact.Point) {
	scales := []float64{1, 1, 1, 1e-320, 1e-200, 1e-20, 1e99}
	xScale, yScale, noise := scales[rng.IntN(len(scales))], scales[rng.IntN(len(scales))], []float64{0, 1e-15, 1e-13, 1}[round%4]
	point := func() exact.Point {
		x := rng.NormFloat64()
		return exact.Point{X: x * xScale, Y: (x/3 + 0.1 + noise*rng.NormFloat64()) * yScale}
	}
	sites := make([]Site, rng.IntN(65))
	for i := range sites {
		sites[i].Point = point()
	}
	return sites, point
}

func TestAFenceIsRightWhereverItIsSure(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	sure := 0
	for round := range 6000 {
		sites, point := sitesNearALine(rng, round)
		lines, leftward := make([]Line, 1+rng.IntN(FenceLines)), rng.IntN(2) == 0
		for n := range lines {
			l := Line{point(), point(), point()}
			if l.Head.X < l.Tail.X != leftward {
				l.Head, l.Tail = l.Tail, l.Head
			}
			lines[n] = l
		}
		var f Fence
		f.Set(lines)
		filters := []func([]Site) (uint64, uint64){f.Filter, f.filterPlain}
		for _, filter := range filters[:1+min(f.lines, 1)] {
			notLeft, right := filter(sites)
			for i, s := range sites {
				side := math.MaxInt
				for _, l := range lines {
					side = min(side, exact.Cross(l.Tail, l.Head, l.Origin, s.Point))
				}
				isLeft, isRight := notLeft>>i&1 == 0, right>>i&1 == 1
				if isLeft && side <= 0 || isRight && (side >= 0 || isLeft) {
					t.Fatalf("%v is on side %d of %v, not left %v and right %v", s, side, lines, isLeft, isRight)
				}
				sure += int(oneIf(isLeft || isRight))
			}
		}
	}
	if sure < 50_000 {
		t.Errorf("only %d sites were settled", sure)
	}
}
