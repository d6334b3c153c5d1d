package grouped

import (
	"context"
	"math"
)

const (
	faceShare   = 8  // a face is solved on its own once it has 1/faceShare of the items
	maxFaces    = 6  // faces per search; fewer than faceShare keeps the recursion linear
	newtonSteps = 40 // after these, every other step bisects, which bounds the worst case
)

// solve returns the optimum and leaves its prices in m.levels. If nothing fits
// the budget it returns the lightest vertex.
func (m *model) solve(ctx context.Context) (_ *vertex, fits bool, _ error) {
	light, heavy, err := m.bracket(ctx)
	switch {
	case err != nil:
		return nil, false, err
	case light == nil:
		m.certify(heavy, heavy, heavy.price)
		return heavy, false, nil
	case light.price == 0:
		m.certify(light, light, 0)
		return light, true, nil
	}
	price, proven, err := m.settle(ctx, light, heavy)
	switch {
	case err != nil || price == 0:
	case proven:
		err = m.meetBudget(ctx, light, heavy, 0)
	default:
		err = m.refine(ctx, light, heavy, price)
	}
	light.price = price
	return light, true, err
}

// bracket returns a vertex that fits the budget and one that does not. It stops
// early at a light one of price 0 or a heavy one of price +Inf.
func (m *model) bracket(ctx context.Context) (light, heavy *vertex, err error) {
	guide := m.sample()
	var last *vertex
	for light == nil || heavy == nil {
		price, err := guide.next(ctx, last)
		if err != nil {
			return nil, nil, err
		}
		last = m.greedy(m.byScore(price), nil)
		last.price = price
		if m.fits(last) {
			if light = last; price == 0 {
				break
			}
		} else if heavy = last; math.IsInf(price, 1) {
			break
		}
	}
	return light, heavy, nil
}

// settle replaces light and heavy until both are best at one price, which it
// returns. Each guess is Newton's: the price at which the two are equally good.
// Once they differ in few items, it is the optimal price of their face. The
// price is not proven if the two are best at prices that floats cannot tell apart.
func (m *model) settle(ctx context.Context, light, heavy *vertex) (_ float64, proven bool, _ error) {
	var spare *vertex
	faces, stalls := 0, 0
	for step := 0; ; step++ {
		if err := ctx.Err(); err != nil {
			return 0, false, err
		}
		var price float64
		if d := differences(light, heavy); d > 2 && d <= len(m.items)/faceShare && faces < maxFaces {
			faces++
			f := m.face(light, heavy)
			var err error
			if price, err = f.settleWithin(ctx, m); err != nil {
				return 0, false, err
			}
			f.exchange(f.light, light)
			f.exchange(f.heavy, heavy)
			if m.certify(light, heavy, price) {
				return price, true, nil
			}
			f.exchange(f.light, light)
			f.exchange(f.heavy, heavy)
		} else if price = m.slope(light, heavy); m.certify(light, heavy, price) {
			return price, true, nil
		}

		lo, hi := heavy.price, light.price
		if hi <= lo*(1+noise/4) || math.Nextafter(lo, hi) == hi {
			price = max(lo, math.SmallestNonzeroFloat64)
			return price, m.certify(light, heavy, price), nil
		}
		if price <= lo*(1+noise) || price >= hi*(1-noise) || step > newtonSteps && step%2 == 0 {
			stalls++
			price = safePrice(price, lo, hi, stalls)
		}
		spare = m.greedy(m.byScore(price), spare)
		spare.price = price
		if m.fits(spare) {
			*light, *spare = *spare, *light
		} else {
			*heavy, *spare = *spare, *heavy
		}
	}
}

// settleWithin settles a face, unless fractions have left it nearly as large as its parent.
func (f *face) settleWithin(ctx context.Context, parent *model) (float64, error) {
	if len(f.items) > len(parent.items)/2 {
		return f.slope(f.light, f.heavy), nil
	}
	price, _, err := f.settle(ctx, f.light, f.heavy)
	return price, err
}

// maxRefinements, at 44 bits each, span all floats.
const maxRefinements = 48

// refine does the work of meetBudget when the choice changes several times between
// two neighbouring prices, as when a huge item passes many small ones. It takes
// nearly all of the price out of the values of the face, and solves for the rest.
func (m *model) refine(ctx context.Context, light, heavy *vertex, price float64) error {
	f := m.face(light, heavy)
	perValue, perWeight := m.direction(price * (1 - 8*noise))
	for i, it := range f.items {
		f.items[i].value = math.FMA(-perWeight, it.weight, perValue*it.value) / perValue
	}
	var best *vertex
	if f.refinements = m.refinements + 1; f.refinements <= maxRefinements {
		var err error
		if best, _, err = f.solve(ctx); err != nil {
			return err
		}
	}
	if best == nil || best.price == 0 || math.IsInf(best.price, 1) {
		f.interpolate() // as good, with more fractions
		best = f.light
	}
	f.measure(best)
	f.exchange(best, light)
	m.rise, m.fall = f.origin(f.rise), f.origin(f.fall)
	m.certify(light, light, price)
	return nil
}

// slope returns the price at which light and heavy are equally good.
func (m *model) slope(light, heavy *vertex) float64 {
	value, weight, _ := m.difference(light, heavy)
	if value <= 0 || weight <= 0 {
		return 0
	}
	if m.priceShift < 0 {
		value = math.Ldexp(value, -m.priceShift)
	} else {
		weight = math.Ldexp(weight, m.priceShift)
	}
	return min(value/weight, math.MaxFloat64)
}

// safePrice replaces a guess that would not narrow (lo, hi). Most often the guess
// is right and the other end is far away, so every other time it steps just
// inside; otherwise it halves the number of floats between the two.
func safePrice(guess, lo, hi float64, stalls int) float64 {
	const nudge = 0x1p-30
	if near := min(max(guess, lo*(1+nudge)), hi*(1-nudge)); stalls%2 == 1 && lo < near && near < hi {
		return near
	}
	return math.Float64frombits((math.Float64bits(lo) + math.Float64bits(hi)) / 2)
}
