package grouped

import (
	"context"
	"math"
)

const (
	minSampled   = 2000 // a smaller model is not worth sampling; see BenchmarkSolve
	sampleProbes = 3    // guesses to try before the prices 0 and +Inf
)

// A guide proposes prices for bracket. A poor proposal costs time and nothing else.
type guide struct {
	parent *model
	sample *model // nil if the parent is small
	probes int
}

// sample stands one item in for many: one of every stride in a large group, and
// one whole group of every stride among the small ones.
func (m *model) sample() *guide {
	n := len(m.items)
	if n < minSampled {
		return &guide{parent: m}
	}
	stride := max(12, int(math.Cbrt(float64(n))/2))
	s := &model{
		total: m.total, budget: m.budget, slack: m.slack, dust: m.dust, priceShift: m.priceShift,
		items: make([]item, 0, n/stride*9/8),
	}
	pick := func(block int) int { return int(scramble(uint64(block)) % uint64(stride)) }
	small := 0
	for _, gr := range m.groups {
		start, items := len(s.items), m.items[gr.start:gr.end]
		if len(items) > max(stride, n/(32*stride)) {
			for i := 0; i < len(items); i += stride {
				block := items[i:min(i+stride, len(items))]
				it := block[pick(gr.start+i)%len(block)]
				it.upper *= float64(len(block))
				s.items = append(s.items, it)
			}
		} else {
			if small++; small%stride != pick(small/stride) {
				continue
			}
			for _, it := range items {
				it.upper *= float64(stride)
				s.items = append(s.items, it)
			}
			gr.Lo, gr.Hi = gr.Lo*float64(stride), gr.Hi*float64(stride)
		}
		s.groups = append(s.groups, group{gr.quota, start, len(s.items)})
	}
	if len(s.items) > n/2 {
		return &guide{parent: m}
	}
	s.checkCounts(math.MaxFloat32) // moves each count to where the sample can meet it
	return &guide{parent: m, sample: s}
}

// next returns a price that should lie on the other side of the optimum from last,
// or the best first guess if last is nil.
func (g *guide) next(ctx context.Context, last *vertex) (float64, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	tooLight := last == nil || g.parent.fits(last)
	if g.probes++; g.sample == nil || g.probes > sampleProbes {
		if tooLight {
			return 0, nil
		}
		return math.Inf(1), nil
	}
	growth := float64(g.probes * g.probes)
	if last != nil { // aim past the budget by as much as last fell short of it
		g.sample.budget -= last.excess * growth / 2
	}
	v, _, err := g.sample.solve(ctx)
	switch {
	case err != nil:
		return 0, err
	case last == nil:
		return v.price, nil
	case tooLight:
		return min(v.price, last.price/(1+growth/4096), math.MaxFloat64), nil
	case last.price == 0 && v.price == 0:
		return math.Inf(1), nil
	}
	return max(v.price, last.price*(1+growth/4096)), nil
}
