package kernel

import "math"

// MaxContest is the most items in a Contest.
const MaxContest = 16

// Contest is a small group, of whose items an amount from Lo to Hi is to be taken:
// as near to Hi as those above a band allow, and else Lo. Bit i of its words is about item Start + i.
type Contest struct {
	Start, Size int
	Lo, Hi      float64
	Above, Near uint64 // as from Classify
}

// Contests sorts out each group by comparing all pairs of its items at both prices
// of the band. An item is above if it fits after all that beat it at either price, and
// in neither set if those that beat it at both leave no room. Scores that agree but
// for their last four bits rank by index. The contests ascend, and no score overflows.
func Contests(values, weights, bounds []float64, contests []Contest, band *Band) {
	done := len(contests)
	for done > 0 && overruns(contests[done-1].Start, contests[done-1].Size, values) {
		done--
	}
	for k := contestsVector(values, weights, bounds, contests[:done], band); k < len(contests); k++ {
		contestPlain(values, weights, bounds, &contests[k], band)
	}
}

func contestPlain(values, weights, bounds []float64, c *Contest, band *Band) {
	if len(bounds) == 0 && c.Hi == 1 && isWonOutright(values, weights, c, band) {
		return
	}
	var items [MaxContest]struct{ key0, key1, bound, fullUpTo, emptyFrom float64 }
	for i := range c.Size {
		q, a, it := values[c.Start+i], weights[c.Start+i], &items[i]
		s0 := float64(band.ValueScale[0]*q) - float64(band.WeightScale[0]*a)
		s1 := float64(band.ValueScale[1]*q) - float64(band.WeightScale[1]*a)
		it.key0, it.key1, it.bound, it.fullUpTo, it.emptyFrom = distinct(s0, i), distinct(s1, i), 1, c.Lo, c.Lo
		if len(bounds) > 0 {
			it.bound = bounds[c.Start+i]
		}
		if s0 > band.Upper[0] && s1 > band.Upper[1] {
			it.fullUpTo = c.Hi
		}
		if s0 >= band.Lower[0] || s1 >= band.Lower[1] {
			it.emptyFrom = c.Hi
		}
	}
	c.Above, c.Near = 0, 0
	for j, it := range items[:c.Size] {
		maybe, surely := it.bound, 0.0
		for i := range items[:c.Size] {
			first, second := oneIf(items[i].key0 > it.key0), oneIf(items[i].key1 > it.key1)
			bound := math.Float64bits(items[i].bound)
			maybe, surely = maybe+math.Float64frombits(bound&-(first|second)), surely+math.Float64frombits(bound&-(first&second))
		}
		open, above := oneIf(it.bound > 0)&oneIf(surely < it.emptyFrom), oneIf(maybe <= it.fullUpTo)
		c.Above, c.Near = c.Above|open&above<<j, c.Near|open&^above<<j
	}
}

// isWonOutright is an early exit for a contest of one whole item. It settles c if one
// item is alone the best at both prices and must be taken, or if none may be.
func isWonOutright(values, weights []float64, c *Contest, band *Band) bool {
	var best [2]float64
	var winners [2]uint64
	for k := range best {
		best[k] = math.Inf(-1)
		for i := range c.Size {
			score := float64(band.ValueScale[k]*values[c.Start+i]) - float64(band.WeightScale[k]*weights[c.Start+i])
			if score > best[k] {
				best[k], winners[k] = score, 0
			}
			winners[k] |= oneIf(score == best[k]) << i
		}
	}
	taken := c.Lo == 1 || best[0] > band.Upper[0] && best[1] > band.Upper[1]
	if c.Above, c.Near = winners[0]|winners[1], 0; taken {
		return c.Above&(c.Above-1) == 0
	}
	c.Above = 0
	return c.Lo <= 0 && best[0] < band.Lower[0] && best[1] < band.Lower[1]
}

// distinct replaces the last four bits of a score, so that it falls as place rises.
func distinct(score float64, place int) float64 {
	bits := math.Float64bits(score + 0) // −0 becomes 0
	return math.Float64frombits(bits&^15 | (uint64(int64(bits)>>63)^uint64(15-place))&15)
}
