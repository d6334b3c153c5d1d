package groups

import (
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// hullItems is the most items for which appendHull, which is quadratic at worst, beats a walker.
const hullItems = 32

// followsHull reports whether a small group always has its whole count in one item, or has none.
func followsHull(m *model.Model, members []int32, own *limits) bool {
	if len(members) > hullItems || own.lo.Float() != 0 && own.hasPlay() {
		return false
	}
	if len(m.Upper) == 0 {
		return !exact.NumberOf(1).Less(own.hi)
	}
	for _, j := range members {
		if exact.NumberOf(m.Upper[j]).Less(own.hi) {
			return false
		}
	}
	return true
}

// appendHull appends the moves that a walker would make for such a group. They are
// the rising edges of the upper hull of its items, and of the origin if it may have none.
func appendHull(moves []listedMove, m *model.Model, members []int32, own *limits, take func(int, float64)) []listedMove {
	type corner struct {
		exact.Point
		item int32
	}
	var room [hullItems + 1]corner
	ahead, slack := room[:0], int32(m.Slack())
	if own.hasPlay() {
		ahead = append(ahead, corner{item: slack})
	}
	for _, j := range members {
		ahead = append(ahead, corner{m.Point(int(j)), j})
	}
	at := ahead[0]
	for _, c := range ahead[1:] {
		if ranksBefore(c.Point, at.Point) {
			at = c
		}
	}
	amountOf := func(j int32) float64 {
		if bound := m.UpperBound(int(j)); bound != own.hi.Float() {
			return rounded(own.hi, bound, own.dust(m, own.hi))
		}
		return own.hi.Float()
	}
	if at.item != slack {
		take(int(at.item), amountOf(at.item))
	}
	for {
		// Whatever is more valuable than a corner of the hull is heavier too.
		kept := 0
		for _, c := range ahead {
			if ahead[kept] = c; c.Y > at.Y {
				kept++
			}
		}
		if ahead = ahead[:kept]; kept == 0 {
			return moves
		}
		next := ahead[0]
		for _, c := range ahead[1:] {
			if turn := exact.Cross(at.Point, next.Point, at.Point, c.Point); turn > 0 || turn == 0 && c.X > next.X {
				next = c
			}
		}
		moves = append(moves, listedMove{model.Slope(at.Point, next.Point), 0, amountOf(next.item), at.item, next.item})
		at = next
	}
}
