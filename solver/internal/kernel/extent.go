package kernel

import "math"

// Lens says how Extent sees an item: as two scores ValueScale[i]·q − WeightScale[i]·a.
// The second may be wrong by Blur times the size of its terms.
type Lens struct {
	ValueScale, WeightScale [2]float64
	Blur                    float64
}

// Window holds, for each score of a Lens, the thresholds that suit some amounts.
type Window struct{ Floor, Ceiling [2]float64 }

// Extent raises the floor of w to the scores of the items with room and lowers its
// ceiling to those of the items taken, giving each the benefit of its blur. Bit j of
// the two words is about item j of at most 64. No score may overflow.
func Extent(values, weights []float64, taken, room uint64, lens *Lens, w *Window) {
	if !extentVector(values, weights, taken, room, lens, w) {
		extentPlain(values, weights, taken, room, lens, w)
	}
}

func extentPlain(values, weights []float64, taken, room uint64, lens *Lens, w *Window) {
	for j, q := range values {
		first := float64(lens.ValueScale[0]*q) - float64(lens.WeightScale[0]*weights[j])
		value, cost := float64(lens.ValueScale[1]*q), float64(lens.WeightScale[1]*weights[j])
		blur := float64(lens.Blur * (math.Abs(value) + math.Abs(cost)))
		if room>>j&1 != 0 {
			w.Floor[0], w.Floor[1] = max(w.Floor[0], first), max(w.Floor[1], value-cost-blur)
		}
		if taken>>j&1 != 0 {
			w.Ceiling[0], w.Ceiling[1] = min(w.Ceiling[0], first), min(w.Ceiling[1], value-cost+blur)
		}
	}
}
