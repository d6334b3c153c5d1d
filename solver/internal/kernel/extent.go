package kernel

import "math"

// Lens says how Extents sees an item: as two scores ValueScale[i]·q − WeightScale[i]·a.
// The second may be wrong by Blur times the size of its terms.
type Lens struct {
	ValueScale, WeightScale [2]float64
	Blur                    float64
}

// Window holds, for each score of a Lens, the thresholds that suit some amounts.
type Window struct{ Floor, Ceiling [2]float64 }

// Piece is a run of 1 to 64 items. Bit i of its words is about item Start + i.
type Piece struct {
	Start, Size int
	Taken, Room uint64
	Window
}

// Extents sets each piece's floor to the highest score of its items with room, and its
// ceiling to the lowest of those taken, giving each the benefit of its blur. Where there
// is no such item, it is the largest double. The pieces ascend, and no score overflows.
func Extents(values, weights []float64, pieces []Piece, lens *Lens) {
	done := len(pieces)
	for done > 0 && overruns(pieces[done-1].Start, pieces[done-1].Size, values) {
		done--
	}
	done = extentsVector(values, weights, pieces[:done], lens)
	extentsPlain(values, weights, pieces[done:], lens)
}

// overruns reports whether reading a run of items in fours would pass the end of values.
func overruns(start, size int, values []float64) bool { return start+(size+3)&^3 > len(values) }

func extentsPlain(values, weights []float64, pieces []Piece, lens *Lens) {
	const largest = math.MaxFloat64
	for k := range pieces {
		p := &pieces[k]
		w := Window{Floor: [2]float64{-largest, -largest}, Ceiling: [2]float64{largest, largest}}
		for i, q := range values[p.Start : p.Start+p.Size] {
			a := weights[p.Start+i]
			first := float64(lens.ValueScale[0]*q) - float64(lens.WeightScale[0]*a)
			value, cost := float64(lens.ValueScale[1]*q), float64(lens.WeightScale[1]*a)
			blur := float64(lens.Blur * (math.Abs(value) + math.Abs(cost)))
			if p.Room>>i&1 != 0 {
				w.Floor[0], w.Floor[1] = max(w.Floor[0], first), max(w.Floor[1], value-cost-blur)
			}
			if p.Taken>>i&1 != 0 {
				w.Ceiling[0], w.Ceiling[1] = min(w.Ceiling[0], first), min(w.Ceiling[1], value-cost+blur)
			}
		}
		p.Window = w
	}
}
