package model

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// By complementary slackness, a choice is best at a budget price if each group has
// a threshold, its own price plus the total's, that is below the score of every item
// taken and above that of every item with room. A count that could rise must not
// have a positive price, nor one that could fall a negative one. The test is item
// by item, since in a sum a large amount would hide a small one.

// noise is the relative error allowed in a score: its own rounding and that of the price.
const noise = 0x1p-47

// window holds the thresholds that suit some amounts: by the scores as they are, and allowing for noise.
type window kernel.Window

func anyThreshold() window {
	const largest = math.MaxFloat64
	return window{Floor: [2]float64{-largest, -largest}, Ceiling: [2]float64{largest, largest}}
}

func (w *window) isEmpty() bool { return w.Floor[1] > w.Ceiling[1] }

// narrow intersects w with other, on the sides that a count's freedom to fall and to rise call for.
func (w *window) narrow(other *window, fall, rise bool) {
	if fall {
		w.Ceiling[0], w.Ceiling[1] = min(w.Ceiling[0], other.Ceiling[0]), min(w.Ceiling[1], other.Ceiling[1])
	}
	if rise {
		w.Floor[0], w.Floor[1] = max(w.Floor[0], other.Floor[0]), max(w.Floor[1], other.Floor[1])
	}
}

// nearest returns the threshold in w that is nearest to want.
func (w *window) nearest(want float64) float64 {
	floor, ceiling := w.Floor[0], w.Ceiling[0]
	floorNoise, ceilingNoise := floor-w.Floor[1], w.Ceiling[1]-ceiling
	switch {
	case ceiling-floor > (floorNoise+ceilingNoise)/16:
		return max(floor, min(want, ceiling))
	case floorNoise < ceilingNoise: // the two are one but for rounding: trust the sharper
		return min(floor, w.Ceiling[1])
	}
	return max(ceiling, w.Floor[1])
}

// moves reports whether limits let the greater of two totals fall, and the lesser rise.
func (m *Model) moves(limits Range, a, b float64) (fall, rise bool) {
	return max(a, b) > limits.Lo*(1+m.countPlay()), min(a, b) < limits.Hi*(1-m.countPlay())
}

// signed clears a count's price if rounding gave it the wrong sign. It is never −0.
func signed(price float64, fall, rise bool) float64 {
	if price < 0 && fall || rise && price > 0 {
		return 0
	}
	return price + 0
}

func (m *Model) lensAt(price float64) kernel.Lens {
	valueScale, weightScale := m.scoreScales(price)
	return kernel.Lens{ValueScale: [2]float64{valueScale, valueScale}, WeightScale: [2]float64{weightScale, weightScale}, Blur: noise}
}

// verdict is what some groups say of two choices at a price.
type verdict struct {
	window  // of the total's price
	amounts [2]exact.Compensated
	failed  bool
}

func (m *Model) judge(first, end int, a, b *Choice, price float64, hopeless *atomic.Bool) verdict {
	start, _ := m.Span(first)
	v, ws := verdict{window: anyThreshold()}, windows{lens: m.lensAt(price), a: newReader(a, start), b: newReader(b, start)}
	for g := first; g < end && (hopeless == nil || !hopeless.Load()); {
		for i := range ws.find(m, g, end) {
			inA, inB := ws.amounts[i][0], ws.amounts[i][1]
			v.amounts[0].Add(inA)
			v.amounts[1].Add(inB)
			fall, rise := true, true
			if len(m.Quotas) > 0 {
				fall, rise = m.moves(m.Quotas[g], m.HeldBy(g)+inA, m.HeldBy(g)+inB)
			}
			v.narrow(ws.at(i), fall, rise)
			v.failed = v.failed || ws.at(i).isEmpty()
			g++
		}
		if hopeless != nil && (v.failed || v.isEmpty()) {
			hopeless.Store(true)
		}
	}
	return v
}

// Prove reports whether two choices of an arranged model are both best at a budget
// price, and returns the total's price that shows it. For a choice and itself, that
// price is the best there is even if it proves nothing.
func (m *Model) Prove(a, b *Choice, price float64) (countPrice float64, proven bool) {
	var all verdict
	switch {
	case len(m.runStarts) > 2:
		all = judgeRuns(*m, *a, *b, price, a != b)
	case len(m.Quotas) == 0 && len(m.Values) > 4*runItems:
		all = judgeRuns(m.inFreeGroups(), *a, *b, price, a != b)
	default:
		all = m.judge(0, max(len(m.Quotas), 1), a, b, price, nil)
	}
	fall, rise := m.moves(m.Total, m.Fixed.Amount+all.amounts[0].Value(), m.Fixed.Amount+all.amounts[1].Value())
	all.narrow(&window{}, rise, fall) // the slack item grows as the total falls
	want := 0.0
	if len(m.Quotas) == 0 && all.Floor[0] > -math.MaxFloat64 {
		want = all.Floor[0] // what one more unit of count would bring
	} else if len(m.Quotas) == 0 && all.Ceiling[0] < math.MaxFloat64 {
		want = all.Ceiling[0]
	}
	return signed(all.nearest(want), fall, rise), !all.failed && !all.isEmpty()
}

// inFreeGroups cuts a model without groups into ones that limit nothing, for the cores to share.
func (m *Model) inFreeGroups() Model {
	var starts []int32
	for lo := 0; lo < len(m.Values); lo += runItems {
		starts = append(starts, int32(lo))
	}
	grouped := *m
	grouped.Quotas, grouped.Held = slices.Repeat([]Range{Free}, len(starts)), nil
	grouped.setStarts(append(starts, int32(len(m.Values))))
	return grouped
}

// judgeRuns takes copies, so that a small model need not be on the heap.
func judgeRuns(m Model, a, b Choice, price float64, stopEarly bool) verdict {
	var hopeless *atomic.Bool
	if stopEarly {
		hopeless = new(atomic.Bool)
	}
	verdicts := make([]verdict, len(m.runStarts)-1)
	m.eachRun(func(run, first, end int) { verdicts[run] = m.judge(first, end, &a, &b, price, hopeless) })
	all := verdict{window: anyThreshold()}
	for i := range verdicts {
		v := &verdicts[i]
		all.narrow(&v.window, true, true)
		all.amounts[0].Add(v.amounts[0].Value())
		all.amounts[1].Add(v.amounts[1].Value())
		all.failed = all.failed || v.failed
	}
	return all
}

// GroupPrices returns the price of each group of an arranged model, for a choice that
// is best at the given prices of the budget and the total. Each is as near to 0 as it can be.
func (m *Model) GroupPrices(c Choice, price, countPrice float64) []float64 {
	prices, lens := make([]float64, len(m.Quotas)), m.lensAt(price)
	m.eachRun(func(_, first, end int) {
		start, _ := m.Span(first)
		ws := windows{lens: lens, a: newReader(&c, start)}
		for g := first; g < end; {
			for i := range ws.find(m, g, end) {
				amount := m.HeldBy(g) + ws.amounts[i][0]
				fall, rise := m.moves(m.Quotas[g], amount, amount)
				prices[g] = signed(ws.at(i).nearest(countPrice)-countPrice, fall, rise)
				g++
			}
		}
	})
	return prices
}

// PriceCounts sets the prices of the counts in o, whose choice is best at its budget price.
func (m *Model) PriceCounts(o *Optimum) {
	arranged, choice := *m, o.Choice
	if order, _ := arranged.Arrange(); order != nil {
		choice = Choice{Full: m.NewSet()}
		for i, j := range order {
			if x := o.Amount(m, int(j)); x > 0 {
				choice.Set(&arranged, i, x)
			}
		}
	}
	p := &o.Prices
	p.Total, _ = arranged.Prove(&choice, &choice, p.Budget)
	if len(m.Quotas) > 0 {
		p.Groups = arranged.GroupPrices(choice, p.Budget, p.Total)
	}
	if scale, _ := m.scoreScales(p.Budget); scale != 0 && math.Abs(scale) < 1 {
		p.Total = Saturate(p.Total / math.Abs(scale))
		for g, price := range p.Groups {
			p.Groups[g] = Saturate(price / math.Abs(scale))
		}
	}
}
