package search

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// sample is a miniature of a large model, from which its prices are estimated.
type sample struct {
	newton
	budget float64
	price  float64 // its estimate of the budget price
	even   bool    // the search for it met no large tie and neither end of the curve
}

// drawSample fails on a bad number.
func drawSample(m *model.Model) (_ *sample, valid bool) {
	small := m.Miniature()
	if !small.IsValid() {
		return nil, false
	}
	s := &sample{newton: newNewton(&small), budget: small.Budget}
	s.enough = int(3 * math.Sqrt(float64(len(small.Values)))) // the sample's own error is of this order
	return s, true
}

// priceAt estimates the budget price were the sample's budget larger by extra.
func (s *sample) priceAt(ctx context.Context, extra float64, guess model.PriceRange) (price float64, ok bool, err error) {
	s.ledger.Budget = s.budget + extra
	price, found, err := s.search(ctx, guess)
	return price, found != gaveUp, err
}

// findPrice sets s.price and s.even. It fails on numbers too wild for doubles.
func (s *sample) findPrice(ctx context.Context, guess model.PriceRange) (ok bool, err error) {
	var found outcome
	s.price, found, err = s.search(ctx, guess)
	s.even = found == foundEstimate || found == foundEdge && s.light.full.Distance(s.heavy.full) <= fewChanges
	return found != gaveUp, err
}

// slab returns the sample's threshold line, with the reach that holds about
// twice the items by which it may be off.
func (s *sample) slab() slab {
	extra := math.Sqrt(float64(len(s.Ranking.Entries))) / 2
	if len(s.Ranking.Upper) > 0 {
		extra *= s.Ranking.AmountOf(s.Ranking.Entries) / float64(len(s.Ranking.Entries))
	}
	upper, lower := s.Ranking.ThresholdAt(s.price, -extra), s.Ranking.ThresholdAt(s.price, extra)
	if upper != 0 || lower != 0 {
		return slab{price: s.price, intercept: (upper + lower) / 2, reach: (upper - lower) / 2}
	}
	// The slack item is the threshold: reach as far as the full items next to it.
	r := &s.Ranking
	gainful := r.CutAt(s.price, 0).Full
	last := r.CutWithin(0, len(r.Entries), r.AmountOf(r.Entries[:gainful])-extra, s.price)
	return slab{price: s.price, reach: model.Score(r.Item(last.Threshold).Point, s.price), throughOrigin: true}
}

// estimate returns the region that holds the large model's prices unless the
// sample is off by more than the given number of standard errors.
func (s *sample) estimate(ctx context.Context, errors float64) (_ model.Region, ok bool, err error) {
	price := s.price
	countMargin, budgetMargin := s.margins(price, errors)
	var r model.Region
	if r.Prices.Lo, ok, err = s.priceAt(ctx, budgetMargin, model.PriceRange{Lo: price / 2, Hi: price}); !ok {
		return model.Region{}, false, err
	}
	if r.Prices.Hi, ok, err = s.priceAt(ctx, -budgetMargin, model.PriceRange{Lo: price, Hi: 2 * price}); !ok {
		return model.Region{}, false, err
	}
	// Ties pin the sample's price to one slope; leave room for the rounding of that slope.
	const play = 1e-9
	r.Prices = model.PriceRange{Lo: min(r.Prices.Lo, price) * (1 - play), Hi: max(r.Prices.Hi, price) * (1 + play)}
	if math.IsInf(r.Prices.Lo, 1) {
		r.Prices.Lo = guessPrice(&s.Ranking.Model).Lo
	}
	r.Upper = s.edge(r.Prices, price, -countMargin)
	r.Lower = s.edge(r.Prices, price, countMargin)
	return r, true, nil
}

// margins returns by how much the count and the weight of the sample's best
// choice at price may differ from the large model's, scaled down.
func (s *sample) margins(price, errors float64) (count, budget float64) {
	r := &s.Ranking
	c := r.CutAt(price, 0)
	// An error in the count is made up by items at the threshold, so what matters
	// of a weight is how it differs from theirs. Selection leaves them near the cut.
	reach := int(math.Sqrt(float64(len(r.Entries)))) + 1
	var amounts, centre, spread model.Moments
	for _, e := range r.Entries[max(c.Full-reach, 0):min(c.Full+reach, len(r.Entries))] {
		amounts.Add(r.UpperBound(e.Index))
		centre.Add(float64(r.UpperBound(e.Index) * r.Weights[e.Index]))
	}
	pivotWeight := 0.0
	if c.Threshold != r.Slack() {
		pivotWeight = centre.Sum / amounts.Sum
	}
	var fullAmounts, fullWeights model.Moments
	for i, e := range r.Entries[:min(c.Full+reach, len(r.Entries))] {
		u := r.UpperBound(e.Index)
		offset := float64(u * (r.Weights[e.Index] - pivotWeight))
		if i < c.Full {
			fullAmounts.Add(u)
			fullWeights.Add(offset)
		}
		if i >= c.Full-reach {
			spread.Add(offset)
		}
	}
	// The second terms cover a choice of so few items, or so nearly all, that it shows no variance.
	n := len(r.Values)
	return float64(errors*fullAmounts.ErrorOfSum(n)) + float64(errors*errors/2*amounts.Typical()),
		float64(errors*fullWeights.ErrorOfSum(n)) + float64(errors*errors/2*spread.Typical())
}

// edge returns the threshold score at both ends of prices were the count larger
// by extra, moved outward until the line between them also clears it at middle.
func (s *sample) edge(prices model.PriceRange, middle, extra float64) [2]float64 {
	outward := math.Copysign(1, -extra)
	ends := [2]float64{s.Ranking.ThresholdAt(prices.Lo, extra), s.Ranking.ThresholdAt(prices.Hi, extra)}
	bulge := 0.0
	if !math.IsInf(middle, 1) {
		bulge = max(outward*(s.Ranking.ThresholdAt(middle, extra)-prices.Interpolate(ends, middle)), 0)
	}
	if unbounded := ends[0] + ends[1] + bulge; math.IsInf(unbounded, 0) || math.IsNaN(unbounded) {
		return [2]float64{outward * math.Inf(1), outward * math.Inf(1)}
	}
	const play = 1e-9 // far more than the rounding of a score
	ends[0] += outward * (bulge + float64(play*math.Abs(ends[0])))
	if math.IsInf(prices.Hi, 1) {
		bulge = 0
	}
	ends[1] += outward * (bulge + float64(play*math.Abs(ends[1])))
	return ends
}
