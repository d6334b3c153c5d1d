package search

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// sample is a miniature of a large model, from which its prices are estimated.
type sample struct {
	*newton
	thinned []bool
	budget  float64
	price   float64 // its estimate of the budget price
	even    bool    // the search for it met no large tie and neither end of the curve
}

// drawSample fails on a bad number.
func drawSample(m *model.Model) (_ sample, valid bool) {
	small := m.Sample(model.SampleSize(len(m.Values)))
	if len(small.Group) > 0 {
		if _, ok := small.Arrange(); !ok {
			return sample{}, false
		}
	}
	if !small.IsValid() {
		return sample{}, false
	}
	return newSample(&small), true
}

// newSample returns a sample to be released.
func newSample(small *model.Sample) sample {
	s := sample{newton: newNewton(&small.Model), thinned: small.Thinned, budget: small.Budget}
	s.enough = 1 + int(3*math.Sqrt(float64(len(small.Values)))) // the sample's own error is of this order
	return s
}

// Regions returns where the prices of the model that a valid sample stands for should lie,
// for each width in standard errors. It leaves out those that it cannot estimate.
func Regions(ctx context.Context, small *model.Sample, widths ...float64) (regions []model.Region, _ error) {
	if len(small.Values) == 0 {
		return nil, nil
	}
	s := newSample(small)
	defer s.release()
	if ok, err := s.findPrice(ctx, guessPrice(&small.Model)); !ok {
		return nil, err
	}
	for _, width := range widths {
		r, ok, err := s.estimate(ctx, width)
		if err != nil {
			return nil, err
		} else if ok {
			regions = append(regions, r)
		}
	}
	return regions, nil
}

// isMostlyNear reports whether r would leave too many items undecided to be worth a pass.
func (s *sample) isMostlyNear(ctx context.Context, r *model.Region) bool {
	split, err := r.Split(ctx, &s.Model)
	return err == nil && s.isTooMany(split)
}

func (s *sample) isTooMany(split *model.Split) bool { return split.Near.Len() > len(s.Values)*3/4 }

// priceAt estimates the budget price were the sample's budget larger by extra.
func (s *sample) priceAt(ctx context.Context, extra float64, guess model.PriceRange) (price float64, ok bool, err error) {
	s.Budget = s.budget + extra
	price, found, err := s.search(ctx, guess)
	return price, found != gaveUp, err
}

// findPrice sets s.price and s.even. It fails on numbers too wild for doubles.
func (s *sample) findPrice(ctx context.Context, guess model.PriceRange) (ok bool, err error) {
	var found outcome
	s.price, found, err = s.search(ctx, guess)
	s.even = found == foundEstimate || found == foundEdge && s.light.Full.Distance(s.heavy.Full) <= fewChanges
	return found != gaveUp, err
}

// slab returns the sample's threshold line, with the reach that holds about
// twice the items by which it may be off.
func (s *sample) slab() slab {
	items, amount := float64(len(s.Values)), float64(len(s.Values))
	if len(s.Upper) > 0 {
		amount = 0
		for _, u := range s.Upper {
			amount += u
		}
	}
	extra := amount / math.Sqrt(items) / 2
	upper, lower := s.CountPriceAt(s.price, -extra), s.CountPriceAt(s.price, extra)
	if upper != 0 || lower != 0 {
		return slab{price: s.price, intercept: (upper + lower) / 2, reach: (upper - lower) / 2, weight: s.Item(s.Threshold()).X}
	}
	// The slack item is the threshold: reach as far as the full items next to it.
	total, gainful := s.Total, 0.0
	for j := range s.Values {
		if model.Score(s.Point(j), s.price) > 0 {
			gainful += s.UpperBound(j)
		}
	}
	s.Total = model.Range{Lo: gainful, Hi: gainful}
	reach := s.CountPriceAt(s.price, -extra)
	s.Total = total
	return slab{price: s.price, reach: reach, throughOrigin: true}
}

// estimate returns the region that holds the large model's prices unless the
// sample is off by more than the given number of standard errors.
func (s *sample) estimate(ctx context.Context, errors float64) (_ model.Region, ok bool, err error) {
	price := s.price
	if err := s.probe(ctx, price); err != nil {
		return model.Region{}, false, err
	}
	countMargin, budgetMargin := s.margins(errors)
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
	if r.Prices.Hi == 0 && len(s.Quotas) > 0 { // a price above 0 tells the groups' lighter items from their equals in value
		r.Prices.Hi = guessPrice(&s.Model).Lo / 1024
	}
	var upper, lower [3]float64
	for i, at := range [...]float64{r.Prices.Hi, r.Prices.Lo, price} {
		upper[i], lower[i] = s.CountPriceAt(at, -countMargin), s.CountPriceAt(at, countMargin)
	}
	r.Upper = edge(r.Prices, [2]float64{upper[1], upper[0]}, price, upper[2], 1)
	r.Lower = edge(r.Prices, [2]float64{lower[1], lower[0]}, price, lower[2], -1)
	return r, true, nil
}

// margins returns by how much the count and the weight of the sample's latest
// choice may differ from the large model's, scaled down.
func (s *sample) margins(errors float64) (count, budget float64) {
	// An error in the count is made up by items at the threshold, so what matters
	// of a weight is how it differs from theirs.
	near := s.NearThreshold(s.price, int(math.Sqrt(float64(len(s.Values))))+1)
	var nearAmounts, centre, spread model.Moments
	for _, e := range near {
		nearAmounts.Add(s.UpperBound(e.Index))
		centre.Add(float64(s.UpperBound(e.Index) * s.Weights[e.Index]))
	}
	pivot := 0.0
	if s.Threshold() != s.Slack() {
		pivot = centre.Sum / nearAmounts.Sum
	}
	for _, e := range near {
		spread.Add(float64(s.UpperBound(e.Index) * (s.Weights[e.Index] - pivot)))
	}
	amounts, weights, draws := s.draws(pivot)
	if len(near) == 0 {
		nearAmounts, spread = amounts, weights
	}
	// The second terms cover a choice of so few items, or so nearly all, that it shows no variance.
	return float64(errors*amounts.ErrorOfSum(draws)) + float64(errors*errors/2*nearAmounts.Typical()),
		float64(errors*weights.ErrorOfSum(draws)) + float64(errors*errors/2*spread.Typical())
}

// draws sums what each draw, an item or a whole group, adds to the latest choice:
// its amount, and its weight beyond that of the same amount at the pivot.
func (s *sample) draws(pivot float64) (amounts, weights model.Moments, draws int) {
	x := s.latest.Amounts(&s.Model)
	for g := range max(len(s.Quotas), 1) {
		lo, hi := s.Span(g)
		var amount, weight float64
		for j := lo; j < hi; j++ {
			amount, weight = amount+x[j], weight+float64(x[j]*s.Weights[j])
		}
		centre := pivot
		if len(s.Quotas) > 0 && !s.thinned[g] {
			amounts.Add(amount)
			weights.Add(weight - float64(amount*pivot))
			draws++
			continue
		} else if len(s.Quotas) > 0 && amount > 0 && !(amount > s.Quotas[g].Lo*1.001 && amount < s.Quotas[g].Hi*0.999) {
			centre = weight / amount // the group makes up for its own errors
		}
		for j := lo; j < hi; j++ {
			amounts.Add(x[j])
			weights.Add(float64(x[j] * (s.Weights[j] - centre)))
		}
		draws += hi - lo
	}
	return amounts, weights, max(draws, 1)
}

// edge returns a line of count prices by its ends, moved outward (+1 is up) until it also clears a height at middle.
func edge(prices model.PriceRange, ends [2]float64, middle, height, outward float64) [2]float64 {
	bulge := 0.0
	if !math.IsInf(middle, 1) {
		bulge = max(outward*(height-prices.Interpolate(ends, middle)), 0)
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
