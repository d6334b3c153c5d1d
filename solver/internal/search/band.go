package search

import (
	"context"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// A large model is solved on a band. A sample gives a region in which the prices
// should lie. One pass takes the items that are full at every price in it, drops
// those empty at every price in it, and leaves a band to be solved as a smaller
// model. If the band's prices do lie in the region, they prove the whole answer;
// the sample only ever decides how quickly it is found.

// strategy holds the choices of a solve that affect its speed alone.
type strategy struct {
	sampledFrom   int // the fewest items worth sampling
	drawsPerGroup int // the fewest, on average, from which a sample bounds each group's threshold
	// The width of a region in standard errors: one that was aimed by a pass, then
	// the first and the second from the sample alone.
	errors  [3]float64
	observe func(try int, held bool) // for tests; the try is byWalk if the walk takes over
}

const byWalk = -1

// defaultStrategy was set by `make bench`.
var defaultStrategy = strategy{sampledFrom: 2500, drawsPerGroup: 200, errors: [3]float64{2.2, 3, 9}}

// solve solves m, which is arranged. It checks the numbers on the way.
func (st *strategy) solve(ctx context.Context, m *model.Model, guess model.PriceRange) (model.Optimum, error) {
	if len(m.Values) >= st.sampledFrom {
		o, better, ok, err := st.solveOnBand(ctx, m, guess)
		if ok || err != nil {
			return o, err
		}
		guess = better
	}
	if !m.IsValid() {
		return model.Optimum{}, model.ErrBadNumber
	}
	return st.solveDirectly(ctx, m, guess)
}

// solveOnBand fails if no narrow band holds the answer. It then has at least a better guess.
func (st *strategy) solveOnBand(ctx context.Context, m *model.Model, guess model.PriceRange) (_ model.Optimum, _ model.PriceRange, ok bool, _ error) {
	s, valid := drawSample(m)
	if !valid {
		return model.Optimum{}, guess, false, model.ErrBadNumber
	}
	defer s.release()
	if ok, err := s.findPrice(ctx, guess); !ok {
		return model.Optimum{}, guess, false, err
	}
	room := len(m.Values) * 2 / 3 // for the bands of all tries together, which keeps the recursion linear
	for try, width := range st.errors {
		r, ok, err := s.propose(ctx, m, try == 0, width)
		if err != nil {
			return model.Optimum{}, guess, false, err
		}
		if !ok {
			continue
		}
		if guess = r.Prices; try > 0 && s.isMostlyNear(ctx, &r) {
			break
		}
		split, err := r.Split(ctx, m)
		if err != nil {
			return model.Optimum{}, guess, false, err
		}
		if room -= split.Near.Len(); room < 0 || split.MissesQuota() {
			break
		}
		band := split.Gather(m)
		o, err := st.solve(ctx, &band, guess)
		if err != nil {
			return model.Optimum{}, guess, false, err
		}
		held := r.Holds(&o)
		if st.observe != nil {
			st.observe(try, held)
		}
		if held {
			split.Scatter(&o)
			o.Prices.Groups = nil // they are those of the groups in the band
			return o, guess, true, nil
		}
	}
	return model.Optimum{}, guess, false, nil
}

func (s *sample) propose(ctx context.Context, m *model.Model, aimed bool, errors float64) (_ model.Region, ok bool, _ error) {
	if !aimed {
		return s.estimate(ctx, errors)
	}
	if !s.even || len(m.Quotas) > 0 {
		return model.Region{}, false, nil
	}
	slab := s.slab()
	if spread := slab.reach > 0 && slab.reach < model.Unlimited; !spread {
		return model.Region{}, false, nil
	}
	r, ok := slab.aim(m, errors)
	return r, ok, nil
}
