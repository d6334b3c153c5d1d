package solver

import (
	"context"
	"math"
)

// sample is a miniature of a large model, from which its prices are estimated.
type sample struct {
	newton
	budget float64
	price  float64 // its estimate of the budget price
	even   bool    // the search for it met no large tie and neither end of the curve
}

const maxSampleSize = 1 << 14

// miniature takes one item at random from each of about n^(2/3) equal stretches,
// so that neither sorted nor periodic input misleads it.
func (m model) miniature() model {
	n := len(m.values)
	size := min(int(math.Cbrt(float64(n)*float64(n))), maxSampleSize)
	rate := float64(size) / float64(n)
	small := model{
		values:   make([]float64, size),
		weights:  make([]float64, size),
		sign:     m.sign,
		budget:   rate * (m.budget - m.fixed.Weight),
		minCount: rate * max(m.minCount-m.fixed.Amount, 0),
		maxCount: rate * max(m.maxCount-m.fixed.Amount, 0),
	}
	if len(m.bounds) > 0 {
		small.bounds = make([]float64, size)
	}
	stretch := float64(n) / float64(size)
	const share = 4096 // of the draws, for one core at a time
	inParallel((size+share-1)/share, func(c int) {
		random := generator(c * n)
		for i := c * share; i < min((c+1)*share, size); i++ {
			j := min(int(float64(i)*stretch)+random.below(int(stretch)+1), n-1)
			small.values[i], small.weights[i] = m.values[j], m.weights[j]
			if small.bounds != nil {
				small.bounds[i] = m.bounds[j]
			}
		}
	})
	return small
}

// drawSample fails on a bad number.
func drawSample(m *model) (_ *sample, valid bool) {
	small := m.miniature()
	if !small.isValid() {
		return nil, false
	}
	s := &sample{newton: newNewton(&small), budget: small.budget}
	s.enough = int(3 * math.Sqrt(float64(len(small.values)))) // the sample's own error is of this order
	return s, true
}

// priceAt estimates the budget price were the sample's budget larger by extra.
func (s *sample) priceAt(ctx context.Context, extra float64, guess priceRange) (price float64, ok bool, err error) {
	s.ledger.budget = s.budget + extra
	price, found, err := s.search(ctx, guess)
	return price, found != gaveUp, err
}

// findPrice sets s.price and s.even. It fails on numbers too wild for doubles.
func (s *sample) findPrice(ctx context.Context, guess priceRange) (ok bool, err error) {
	var found outcome
	s.price, found, err = s.search(ctx, guess)
	s.even = found == foundEstimate || found == foundEdge && s.light.full.Distance(s.heavy.full) <= fewChanges
	return found != gaveUp, err
}

// slab returns the sample's threshold line, with the reach that holds about
// twice the items by which it may be off.
func (s *sample) slab() slab {
	extra := math.Sqrt(float64(len(s.ranking.entries))) / 2
	if len(s.ranking.bounds) > 0 {
		extra *= s.ranking.amountOf(s.ranking.entries) / float64(len(s.ranking.entries))
	}
	upper, lower := s.ranking.thresholdAt(s.price, -extra), s.ranking.thresholdAt(s.price, extra)
	if upper != 0 || lower != 0 {
		return slab{price: s.price, intercept: (upper + lower) / 2, reach: (upper - lower) / 2}
	}
	// The slack item is the threshold: reach as far as the full items next to it.
	r := &s.ranking
	gainful := r.cutAt(s.price, 0).full
	last := r.cutWithin(0, len(r.entries), r.amountOf(r.entries[:gainful])-extra, s.price)
	return slab{price: s.price, reach: score(r.item(last.threshold).Point, s.price), throughOrigin: true}
}

// estimate returns the region that holds the large model's prices unless the
// sample is off by more than the given number of standard errors.
func (s *sample) estimate(ctx context.Context, errors float64) (_ region, ok bool, err error) {
	price := s.price
	countMargin, budgetMargin := s.margins(price, errors)
	var r region
	if r.prices.lo, ok, err = s.priceAt(ctx, budgetMargin, priceRange{price / 2, price}); !ok {
		return region{}, false, err
	}
	if r.prices.hi, ok, err = s.priceAt(ctx, -budgetMargin, priceRange{price, 2 * price}); !ok {
		return region{}, false, err
	}
	// Ties pin the sample's price to one slope; leave room for the rounding of that slope.
	const play = 1e-9
	r.prices = priceRange{min(r.prices.lo, price) * (1 - play), max(r.prices.hi, price) * (1 + play)}
	if math.IsInf(r.prices.lo, 1) {
		r.prices.lo = s.ranking.guessPrice().lo
	}
	r.upper = s.edge(r.prices, price, -countMargin)
	r.lower = s.edge(r.prices, price, countMargin)
	return r, true, nil
}

// margins returns by how much the count and the weight of the sample's best
// choice at price may differ from the large model's, scaled down.
func (s *sample) margins(price, errors float64) (count, budget float64) {
	r := &s.ranking
	c := r.cutAt(price, 0)
	// An error in the count is made up by items at the threshold, so what matters
	// of a weight is how it differs from theirs. Selection leaves them near the cut.
	reach := int(math.Sqrt(float64(len(r.entries)))) + 1
	var amounts, centre, spread moments
	for _, e := range r.entries[max(c.full-reach, 0):min(c.full+reach, len(r.entries))] {
		amounts.add(r.bound(e.Index))
		centre.add(float64(r.bound(e.Index) * r.weights[e.Index]))
	}
	pivotWeight := 0.0
	if c.threshold != r.slack() {
		pivotWeight = centre.sum / amounts.sum
	}
	var fullAmounts, fullWeights moments
	for i, e := range r.entries[:min(c.full+reach, len(r.entries))] {
		u := r.bound(e.Index)
		offset := float64(u * (r.weights[e.Index] - pivotWeight))
		if i < c.full {
			fullAmounts.add(u)
			fullWeights.add(offset)
		}
		if i >= c.full-reach {
			spread.add(offset)
		}
	}
	// The second terms cover a choice of so few items, or so nearly all, that it shows no variance.
	n := len(r.values)
	return float64(errors*fullAmounts.errorOfSum(n)) + float64(errors*errors/2*amounts.typical()),
		float64(errors*fullWeights.errorOfSum(n)) + float64(errors*errors/2*spread.typical())
}

// edge returns the threshold score at both ends of prices were the count larger
// by extra, moved outward until the line between them also clears it at middle.
func (s *sample) edge(prices priceRange, middle, extra float64) [2]float64 {
	outward := math.Copysign(1, -extra)
	ends := [2]float64{s.ranking.thresholdAt(prices.lo, extra), s.ranking.thresholdAt(prices.hi, extra)}
	bulge := 0.0
	if !math.IsInf(middle, 1) {
		bulge = max(outward*(s.ranking.thresholdAt(middle, extra)-prices.interpolate(ends, middle)), 0)
	}
	if unbounded := ends[0] + ends[1] + bulge; math.IsInf(unbounded, 0) || math.IsNaN(unbounded) {
		return [2]float64{outward * math.Inf(1), outward * math.Inf(1)}
	}
	const play = 1e-9 // far more than the rounding of a score
	ends[0] += outward * (bulge + float64(play*math.Abs(ends[0])))
	if math.IsInf(prices.hi, 1) {
		bulge = 0
	}
	ends[1] += outward * (bulge + float64(play*math.Abs(ends[1])))
	return ends
}

// moments accumulates a sum and a sum of squares.
type moments struct{ n, sum, squares float64 }

func (m *moments) add(x float64) { m.n, m.sum, m.squares = m.n+1, m.sum+x, m.squares+float64(x*x) }

// errorOfSum is the standard error of the sum of n draws, of which those not added were 0.
func (m *moments) errorOfSum(n int) float64 {
	return math.Sqrt(max(m.squares-m.sum*m.sum/float64(n), 0))
}

// typical is the root mean square.
func (m *moments) typical() float64 { return math.Sqrt(m.squares / max(m.n, 1)) }
