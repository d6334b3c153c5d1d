package model

import (
	"context"
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Without groups, a Chooser ranks only the items near the threshold, if it can find
// two scores that hold the threshold between them: by counting among few items, and
// from a sample among many.

// counter finds those scores among items with bounds of 1, by counting the items
// above one trial score after another. A count takes far less than a partition.
type counter struct {
	scores             []float32
	above, reach, next bitset.Set // over the upper score, over the lower, and over the one on trial
	step               float32    // by how much the score falls from one item to the next, as last seen
}

// countedFrom is the fewest items for which counting beats ranking them all; see BenchmarkSolve.
const countedFrom = 24

func (c *counter) reset(m *Model) {
	n, words := len(m.Values), bitset.Words(m.Slack()+1)
	c.scores, c.step = resized(c.scores, 64*words), 0
	for j := n; j < len(c.scores); j++ {
		c.scores[j] = float32(math.Inf(-1))
	}
	for _, set := range [...]*bitset.Set{&c.above, &c.reach, &c.next} {
		*set = resized(*set, words)
	}
}

// trial is a score with the number of items above it.
type trial struct{ score, count float32 }

// narrow sets above to items that are full when held is already taken, and reach to
// those and all others that may be taken. It returns the number above. It starts
// from the scores of some items that were near the threshold at another price.
func (c *counter) narrow(m *Model, held float64, wereNear []selection.Entry) int {
	n := len(m.Values)
	upper, lower := trial{float32(math.Inf(1)), 0}, trial{float32(math.Inf(-1)), float32(n)}
	try := func(score float32) trial {
		t, limit := trial{score, float32(kernel.Exceeding(c.scores, score, c.next))}, m.Total.Lo
		if score >= 0 {
			limit = m.Total.Hi
		}
		if t.count == 0 || held+float64(t.count) < limit*(1-m.Tolerance) {
			upper, c.above, c.next = t, c.next, c.above
		} else {
			lower, c.reach, c.next = t, c.next, c.reach
		}
		return t
	}
	clear(c.above)
	for w := range c.reach {
		c.reach[w] = 1<<min(n-64*w, 64) - 1
	}
	target, score := float32(m.Total.Lo-held), c.scores[0]
	if len(wereNear) > 0 {
		score = 0
		for _, e := range wereNear {
			score += c.scores[e.Index]
		}
		score /= float32(len(wereNear))
	}
	if m.HasRange() {
		const belowZero = -0x1p-126
		if try(0); lower.score == 0 {
			target = float32(m.Total.Hi - held)
		} else if try(belowZero); lower.score == belowZero {
			return int(upper.count)
		}
	}
	if c.step <= 0 {
		c.step = 1.5 * (abs32(c.scores[0]-c.scores[n/3]) + abs32(c.scores[n/2]-c.scores[n-1])) / float32(n)
	}
	const maxTrials = 12
	few, last := float32(3+n/128), trial{count: -1}
	for range maxTrials {
		if inside := score > lower.score && score < upper.score; !inside {
			if score = (lower.score + upper.score) / 2; !(score > lower.score && score < upper.score) {
				score = min(max(0, lower.score+c.step*(lower.count-target)), upper.score-c.step*(target-upper.count))
			}
		}
		if inside := score > lower.score && score < upper.score; !inside || lower.count-upper.count <= few {
			break
		}
		t := try(score)
		if passed := t.count - last.count; last.count >= 0 && abs32(passed) >= 3 {
			c.step = (last.score - t.score) / passed
		} else if last.count >= 0 && passed == 0 {
			c.step *= 2
		}
		aim := target - few/4 // on the side that is farther off
		if lower.count-target > target-upper.count {
			aim = target + few/4
		}
		score, last = t.score+c.step*(t.count-aim), t
	}
	return int(upper.count)
}

func abs32(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// offerCounted makes the items near the threshold the offers, and returns what is held with those above it.
func (c *Chooser) offerCounted(price, held float64) float64 {
	k, r := &c.counter, &c.offers
	valueScale, weightScale := c.scoreScales(price)
	kernel.RoughScores(c.Values, c.Weights, valueScale, weightScale, k.scores)
	held += float64(k.narrow(&c.Model, held, r.entries[:min(len(r.entries), 16)]))
	c.narrowed, r.price, r.entries = true, price, r.entries[:0]
	for w, word := range k.reach {
		for word &^= k.above[w]; word != 0; word &= word - 1 {
			r.entries = append(r.entries, selection.Entry{Index: w<<6 + bits.TrailingZeros64(word)})
		}
	}
	r.score(0)
	return held
}

// guide takes the two scores from a sample, as in Floyd and Rivest's selection.
type guide struct {
	sample Chooser
	margin float64 // by how much the sample's count may be off
}

// guidedFrom is the fewest items for which a pass beats ranking them all. It exceeds MaxSampleSize.
const guidedFrom = 20_000

func newGuide(m *Model) *guide {
	g, small := new(guide), m.Sample(SampleSize(len(m.Values)))
	g.sample.Reset(&small.Model)
	var amounts Moments
	for j := range small.Values {
		if u := small.UpperBound(j); u > 0 {
			amounts.Add(u)
		}
	}
	if typical := amounts.Typical(); typical > 0 {
		smallerSide := max(min(small.Total.Hi, amounts.Sum-small.Total.Lo, amounts.Sum/2), 0)
		g.margin = typical * (6 + float64(4*math.Sqrt(smallerSide/typical)))
	}
	return g
}

// chooseGuided fails if the threshold is not where the guide expects it, or most items are tied there.
func (c *Chooser) chooseGuided(ctx context.Context, price float64, choice *Choice) (ok bool, _ error) {
	upper, lower := c.guide.sample.CountPriceAt(price, -c.guide.margin), c.guide.sample.CountPriceAt(price, c.guide.margin)
	near := Region{PriceRange{price, price}, [2]float64{upper, upper}, [2]float64{lower, lower}}
	s, err := near.Split(ctx, &c.Model)
	if err != nil {
		return false, err
	}
	defer s.Release()
	if s.Near.Len() > len(c.Values)/2 {
		return false, nil
	}
	r, band := &c.offers, s.Gather(&c.Model)
	c.narrowed, r.price, r.entries = true, price, resized(r.entries, len(band.Values))
	valueScale, weightScale := c.scoreScales(price)
	for i, j := range s.band.items {
		r.entries[i] = selection.Entry{Key: float64(valueScale*band.Values[i]) - float64(weightScale*band.Weights[i]), Index: j}
	}
	copy(choice.Full, s.Above)
	c.accept(s.Fixed.Amount, choice)
	return c.cut.miss == 0 && (c.cut.at != NoItem || lower <= 0 && upper >= 0), nil
}
