package model

import (
	"math"
	"math/bits"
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
	least, most := limits.Lo*(1+m.Tolerance), limits.Hi*(1-m.Tolerance)
	return a > least || b > least, a < most || b < most
}

// signed clears a count's price if rounding gave it the wrong sign.
func signed(price float64, fall, rise bool) float64 {
	if fall && price < 0 || rise && price > 0 {
		return 0
	}
	return price
}

// reader goes through a choice in the order of the items.
type reader struct {
	Choice
	amount exact.Compensated // of the items read
}

func newReader(c *Choice, from int) reader {
	at, _ := c.find(from)
	return reader{Choice: Choice{c.Full, c.Parts[at:]}}
}

// read returns which of the n items from lo on, at most 64, are full and which are taken at all.
func (r *reader) read(m *Model, lo, n int) (full, taken uint64) {
	full = r.Full.Bits(lo, n)
	if len(m.Upper) == 0 {
		r.amount.Add(float64(bits.OnesCount64(full)))
	} else {
		for left := full; left != 0; left &= left - 1 {
			r.amount.Add(m.Upper[lo+bits.TrailingZeros64(left)])
		}
	}
	for taken = full; len(r.Parts) > 0 && r.Parts[0].Item < lo+n; r.Parts = r.Parts[1:] {
		taken |= 1 << (r.Parts[0].Item - lo)
		r.amount.Add(r.Parts[0].Amount)
	}
	return full, taken
}

// takeAmount returns the amount read since the last call.
func (r *reader) takeAmount() float64 {
	amount := r.amount.Value()
	r.amount = exact.Compensated{}
	return amount
}

// window sets w to the thresholds that suit the items from lo to hi in both a and b, which may be nil.
func (m *Model) window(w *window, lo, hi int, lens *kernel.Lens, a, b *reader) {
	*w = anyThreshold()
	for ; lo < hi; lo += 64 {
		n := min(hi-lo, 64)
		full, taken := a.read(m, lo, n)
		if b != nil {
			alsoFull, alsoTaken := b.read(m, lo, n)
			full, taken = full&alsoFull, taken|alsoTaken
		}
		for i := 0; i < n && len(m.Upper) > 0; i++ {
			if m.Upper[lo+i] == 0 {
				full |= 1 << i
			}
		}
		kernel.Extent(m.Values[lo:lo+n], m.Weights[lo:lo+n], taken, ^full, lens, (*kernel.Window)(w))
	}
}

func (m *Model) lensAt(price float64) kernel.Lens {
	valueScale, weightScale := m.ScoreScales(price)
	return kernel.Lens{ValueScale: [2]float64{valueScale, valueScale}, WeightScale: [2]float64{weightScale, weightScale}, Blur: noise}
}

// verdict is what some groups say of two choices at a price.
type verdict struct {
	window  // of the total's price
	amounts [2]exact.Compensated
	failed  bool
}

func (m *Model) judge(first, end int, a, b *Choice, price float64, hopeless *atomic.Bool) verdict {
	v, lens := verdict{window: anyThreshold()}, m.lensAt(price)
	start, _ := m.Span(first)
	x, y := newReader(a, start), newReader(b, start)
	var w window
	for g := first; g < end && (hopeless == nil || !hopeless.Load()); g++ {
		lo, hi := m.Span(g)
		m.window(&w, lo, hi, &lens, &x, &y)
		inA, inB := x.takeAmount(), y.takeAmount()
		v.amounts[0].Add(inA)
		v.amounts[1].Add(inB)
		fall, rise := true, true
		if len(m.Quotas) > 0 {
			fall, rise = m.moves(m.Quotas[g], m.HeldBy(g)+inA, m.HeldBy(g)+inB)
		}
		v.narrow(&w, fall, rise)
		if v.failed = v.failed || w.isEmpty() || v.isEmpty(); v.failed && hopeless != nil {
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
	if len(m.Quotas) > 0 {
		all = judgeGroups(*m, *a, *b, price, a != b)
	} else {
		all = m.judge(0, 1, a, b, price, nil)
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

// judgeGroups takes copies, so that a model without groups need not be on the heap.
func judgeGroups(m Model, a, b Choice, price float64, stopEarly bool) verdict {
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
		r := newReader(&c, start)
		var w window
		for g := first; g < end; g++ {
			lo, hi := m.Span(g)
			m.window(&w, lo, hi, &lens, &r, nil)
			amount := m.HeldBy(g) + r.takeAmount()
			if fall, rise := m.moves(m.Quotas[g], amount, amount); !fall || !rise {
				prices[g] = signed(w.nearest(countPrice)-countPrice, fall, rise)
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
	if scale, _ := m.ScoreScales(p.Budget); scale != 0 && math.Abs(scale) < 1 {
		p.Total = Saturate(p.Total / math.Abs(scale))
		for g, price := range p.Groups {
			p.Groups[g] = Saturate(price / math.Abs(scale))
		}
	}
}
