package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// A large model is solved on a band. A sample gives a region in which the prices
// should lie. One pass takes the items that are full at every price in it, drops
// those empty at every price in it, and leaves a band to be solved as a smaller
// model. If the band's prices do lie in the region, they prove the whole answer;
// the sample only ever decides how quickly it is found.

// strategy holds the choices of a solve that affect its speed alone.
type strategy struct {
	sampledFrom int        // the fewest items worth sampling
	errors      [2]float64 // a region's width in standard errors, at the first try and the second
	observe     func(held bool)
}

// defaultStrategy was set by `make bench`.
var defaultStrategy = strategy{sampledFrom: 1500, errors: [2]float64{3, 9}}

// errBadNumber stands for an InputError that has yet to be located.
var errBadNumber = errors.New("solver: invalid number")

// solve solves m, checking its numbers on the way.
func (st *strategy) solve(ctx context.Context, m *model, guess priceRange) (optimum, error) {
	if len(m.values) >= st.sampledFrom {
		o, better, ok, err := st.solveOnBand(ctx, *m, guess)
		if ok || err != nil {
			return o, err
		}
		guess = better
	}
	if !m.isValid() {
		return optimum{}, errBadNumber
	}
	return solveDirectly(ctx, m, guess)
}

// solveOnBand fails if no narrow band holds the answer. It then has at least a better guess.
func (st *strategy) solveOnBand(ctx context.Context, m model, guess priceRange) (_ optimum, _ priceRange, ok bool, _ error) {
	s, valid := drawSample(&m)
	if !valid {
		return optimum{}, guess, false, errBadNumber
	}
	for _, width := range st.errors {
		r, ok, err := s.estimate(ctx, guess, width)
		if !ok {
			return optimum{}, guess, false, err
		}
		guess = r.prices
		split, err := r.split(ctx, &m)
		if err != nil || split.near.Len() > len(m.values)*2/3 {
			return optimum{}, guess, false, err
		}
		band := split.gather(&m)
		o, err := st.solve(ctx, &band, guess)
		if err != nil {
			return optimum{}, guess, false, err
		}
		held := r.holds(&o)
		if st.observe != nil {
			st.observe(held)
		}
		if held {
			return split.scatter(o), guess, true, nil
		}
	}
	return optimum{}, guess, false, nil
}

// region is a trapezoid of prices: budget prices in a range, and count prices
// between two lines that are given by their heights at the ends of that range.
type region struct {
	prices       priceRange
	upper, lower [2]float64
}

// interpolate returns the height at price of the line with the given ends. An
// end at an infinite price is the line's slope.
func (r priceRange) interpolate(ends [2]float64, price float64) float64 {
	switch {
	case price == r.lo || math.IsInf(ends[0], 0):
		return ends[0]
	case price == r.hi:
		return ends[1]
	case math.IsInf(r.hi, 1):
		return ends[0] + float64((price-r.lo)*ends[1])
	}
	return ends[0]*(r.hi-price)/(r.hi-r.lo) + ends[1]*(price-r.lo)/(r.hi-r.lo)
}

func (r *region) holds(o *optimum) bool {
	price := o.budgetPrice
	return o.cause != CauseCount && price >= r.prices.lo && price <= r.prices.hi && (!o.onEdge || isSafePrice(price)) &&
		o.countPrice >= r.prices.interpolate(r.lower, price) && o.countPrice <= r.prices.interpolate(r.upper, price)
}

// split is a model's items sorted out by a region.
type split struct {
	above, near bitset.Set
	fixed       kernel.Totals // of the items above, and those that the model had fixed
}

// split makes the one pass over all items.
func (r *region) split(ctx context.Context, m *model) (*split, error) {
	band := kernel.Band{Upper: r.upper, Lower: r.lower, Limit: MaxMagnitude}
	band.ValueScale[0], band.WeightScale[0] = m.scoreScales(r.prices.lo)
	band.ValueScale[1], band.WeightScale[1] = m.scoreScales(r.prices.hi)
	s := &split{above: m.newSet(), near: m.newSet()}
	totals := make([]kernel.Totals, chunkCount(s.above))
	var invalid atomic.Bool
	inParallel(len(totals), func(c int) {
		if ctx.Err() != nil {
			return
		}
		blocks := make([]kernel.Totals, 0, chunkItems/kernel.Block)
		for lo := c * chunkItems; lo < min((c+1)*chunkItems, len(m.values)); lo += kernel.Block {
			hi := min(lo+kernel.Block, len(m.values))
			bounds := m.bounds[min(lo, len(m.bounds)):min(hi, len(m.bounds))]
			t, valid := kernel.Classify(m.values[lo:hi], m.weights[lo:hi], bounds, &band, s.above[lo/64:], s.near[lo/64:])
			if !valid {
				invalid.Store(true)
				return
			}
			t.Value *= m.sign
			blocks = append(blocks, t)
		}
		totals[c] = addTotals(blocks)
	})
	if invalid.Load() {
		return nil, errBadNumber
	}
	s.fixed = addTotals(append(totals, m.fixed))
	return s, ctx.Err()
}

func addTotals(all []kernel.Totals) kernel.Totals {
	var value, weight, grossWeight, amount exact.Sum
	for _, t := range all {
		value.Add(t.Value)
		weight.Add(t.Weight)
		grossWeight.Add(t.GrossWeight)
		amount.Add(t.Amount)
	}
	return kernel.Totals{Value: value.Value(), Weight: weight.Value(), GrossWeight: grossWeight.Value(), Amount: amount.Value()}
}

// gather returns the model of the near items.
func (s *split) gather(m *model) model {
	starts := chunkStarts(s.near)
	n := starts[len(starts)-1]
	band := *m
	band.values, band.weights, band.fixed = make([]float64, n), make([]float64, n), s.fixed
	band.bounds = make([]float64, min(n, len(m.bounds)))
	inParallel(len(starts)-1, func(c int) {
		// Finding the items before fetching any lets the cache misses overlap.
		var found [64 * 16]int
		i, first := starts[c], c*chunkItems
		for words := range slices.Chunk(chunkOf(s.near, c), len(found)/64) {
			for _, j := range words.AppendTo(found[:0], first) {
				band.values[i], band.weights[i] = m.values[j], m.weights[j]
				if len(m.bounds) > 0 {
					band.bounds[i] = m.bounds[j]
				}
				i++
			}
			first += len(found)
		}
	})
	return band
}

// scatter turns the optimum of the near items into that of the whole model.
func (s *split) scatter(band optimum) optimum {
	whole := band
	whole.full = s.above
	i := 0
	for j := range s.near.All() {
		s.above[j>>6] |= band.full[i>>6] >> (i & 63) & 1 << (j & 63)
		if k := slices.IndexFunc(band.parts[:band.partCount], func(f ItemAmount) bool { return f.Item == i }); k >= 0 {
			whole.parts[k].Item = j
		}
		i++
	}
	return whole
}
