package search

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// newton searches for the budget price. The best choice at a price is a vertex
// of the concave curve z(T), and a higher price gives a lighter one. The search
// keeps a vertex on each side of the budget and tries the slope of the chord
// between them. Either that finds a vertex above the chord, which replaces one of
// them, or the chord is an edge of the curve and the optimum lies on it.
type newton struct {
	model.Chooser
	ledger       model.Ledger // at the latest probe
	light, heavy vertex       // within the budget, and over it
	latest       vertex
	// If above 0, an estimate will do: the search ends once light and heavy are
	// near in price and differ in no more than this many items.
	enough int
}

type vertex struct {
	known         bool
	price         float64
	full          bitset.Set
	threshold     int
	value, weight [2]float64 // rounded, and what rounding lost: the chord needs small differences
}

func difference(x, y [2]float64) float64 { return (x[0] - y[0]) + (x[1] - y[1]) }

// maxProbes bounds the search; ordinary data need about log₂ n at most.
const maxProbes = 64

func newNewton(m *model.Model) newton {
	w := bitset.Words(m.Slack() + 1)
	sets := make(bitset.Set, 4*w)
	return newton{
		Chooser: model.NewChooser(m),
		ledger:  model.NewLedger(m, sets[:w:w]),
		light:   vertex{full: sets[w : 2*w]},
		heavy:   vertex{full: sets[2*w : 3*w]},
		latest:  vertex{full: sets[3*w:]},
	}
}

// probe finds the best choice at price. It reports whether that meets the count.
func (n *newton) probe(ctx context.Context, price float64) (counted bool, _ error) {
	l, v := &n.ledger, &n.latest
	counted, err := n.Choose(ctx, price, l, v.full)
	v.known, v.price, v.threshold = true, price, l.Threshold.Index
	v.value[0], v.value[1] = l.Value.Split(float64(l.Threshold.Y * l.Amount))
	v.weight[0], v.weight[1] = l.Weight.Split(float64(l.Threshold.X * l.Amount))
	return counted, err
}

// outcome says how a search ended.
type outcome int

const (
	foundEdge     outcome = iota // light and heavy lie on the edge that crosses the budget
	foundEnd                     // the ledger is at price 0 and fits, or at price +Inf and does not
	foundEstimate                // see newton.enough
	foundNoCount                 // the items cannot make up the count
	gaveUp                       // the numbers are too wild for doubles
)

// search looks for the price, starting from a guess that it is between two others.
func (n *newton) search(ctx context.Context, guess model.PriceRange) (price float64, _ outcome, _ error) {
	n.light.known, n.heavy.known = false, false
	price, onChord, stalled := guess.Middle(), false, false
	for probes := range maxProbes {
		if counted, err := n.probe(ctx, price); err != nil {
			return 0, gaveUp, err
		} else if !counted {
			return price, foundNoCount, nil
		}
		if onChord && !n.improves(price) {
			return price, foundEdge, nil
		}
		over := n.ledger.Fit() == model.OverBudget
		if over && math.IsInf(price, 1) || !over && price == 0 {
			return price, foundEnd, nil
		}
		replaced := &n.light
		if over {
			replaced = &n.heavy
		}
		stalled = stalled || replaced.known && replaced.weight == n.latest.weight
		*replaced, n.latest = n.latest, *replaced
		price, onChord = n.nextPrice(guess, probes, stalled)
		if onChord && !model.IsSafePrice(price) {
			break
		}
		if n.isCloseEnough() {
			return price, foundEstimate, nil
		}
	}
	return price, gaveUp, nil
}

func (n *newton) isCloseEnough() bool {
	return n.enough > 0 && n.light.known && n.heavy.known &&
		n.light.price <= 1.6*n.heavy.price && n.light.full.Distance(n.heavy.full) <= n.enough
}

// improves reports whether the latest vertex lies above the chord by more than rounding.
func (n *newton) improves(price float64) bool {
	added := difference(n.latest.weight, n.light.weight)
	gain := difference(n.latest.value, n.light.value) - float64(price*added)
	return added > 0 && difference(n.heavy.weight, n.latest.weight) > 0 &&
		gain > 0x1p-50*difference(n.heavy.value, n.light.value)
}

func (n *newton) nextPrice(guess model.PriceRange, probes int, stalled bool) (price float64, onChord bool) {
	light, heavy := &n.light, &n.heavy
	switch {
	case !light.known && probes == 0 && guess.Hi > heavy.price:
		return guess.Hi, false
	case !light.known:
		return math.Inf(1), false
	case !heavy.known && probes == 0 && guess.Lo < light.price:
		return guess.Lo, false
	case !heavy.known:
		return 0, false
	}
	span := difference(heavy.weight, light.weight)
	// While many vertices lie between the two, weight is nearly linear in price,
	// and interpolating closes in much faster than chords, which about halve the gap.
	// Among many items, even a few changes may be far apart on the curve.
	far := n.Guide != nil || light.full.Distance(heavy.full) > fewChanges
	if far && !stalled && probes < maxInterpolations && !math.IsInf(light.price, 1) {
		share := min(max((n.ledger.Budget-light.weight[0])/span, 0.02), 0.98)
		return light.price + float64(share*(heavy.price-light.price)), false
	}
	return difference(heavy.value, light.value) / span, true
}

const maxInterpolations, fewChanges = 12, 6

// guessPrice takes the spread of a few values over the spread of their weights.
func guessPrice(m *model.Model) model.PriceRange {
	var values, weights float64
	for j := range min(len(m.Values)-1, 16) {
		values += math.Abs(m.Values[j+1] - m.Values[j])
		weights += math.Abs(m.Weights[j+1] - m.Weights[j])
	}
	if price := values / weights; model.IsSafePrice(price) {
		return model.PriceRange{Lo: price / 3, Hi: price * 5 / 3}
	}
	return model.PriceRange{Hi: math.Inf(1)}
}
