package solver

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// model is a plain LP as the algorithms see it: always maximising, and perhaps
// only the undecided part of a larger problem.
type model struct {
	values, weights, bounds []float64     // no bounds means 1 for all
	sign                    float64       // turns values into ones to maximise
	budget                  float64       // +Inf for the whole curve
	minCount, maxCount      float64       // finite
	fixed                   kernel.Totals // of the items already taken, which the limits include
}

// unlimited stands for no greatest count. It is more than any bounds can sum to.
const unlimited = 1e300

func newModel(p *Problem) model {
	m := model{values: p.Values, weights: p.Weights, bounds: p.UpperBounds, sign: 1, budget: p.Budget}
	if p.Minimize {
		m.sign = -1
	}
	lo, hi := p.Count.Bounds()
	m.minCount, m.maxCount = lo, min(hi, unlimited)
	return m
}

// item is one item as a point (weight, value to maximise).
type item struct {
	exact.Point
	bound float64
	index int
}

// slack is the index of the extra item at the origin that takes up the play in
// a count range. When it is full the real items total minCount, and when it is
// empty, maxCount. Its bound is nominal: sums with maxCount − minCount would
// drown the real amounts when the range is wide.
func (m *model) slack() int { return len(m.values) }

func (m *model) hasRange() bool { return m.minCount < m.maxCount }

func (m *model) newSet() bitset.Set { return bitset.New(m.slack() + 1) }

func (m *model) item(j int) item {
	if j == m.slack() {
		return item{bound: 1, index: j}
	}
	return item{m.point(j), m.bound(j), j}
}

func (m *model) point(j int) exact.Point {
	return exact.Point{X: m.weights[j], Y: m.sign * m.values[j]}
}

func (m *model) bound(j int) float64 {
	if j < len(m.bounds) {
		return m.bounds[j]
	}
	return 1
}

// scoreScales returns the factors that make an item's score at a budget price:
// valueScale·q − weightScale·a. At an infinite price only the weight counts.
func (m *model) scoreScales(price float64) (valueScale, weightScale float64) {
	if math.IsInf(price, 1) {
		return 0, 1
	}
	return m.sign, price
}

// score returns what a unit of the item at p is worth at a budget price.
func score(p exact.Point, price float64) float64 {
	if math.IsInf(price, 1) {
		return -p.X
	}
	return saturate(p.Y - float64(price*p.X))
}

// slope returns θ for a move between two items of different weight.
func slope(from, to exact.Point) float64 { return saturate((to.Y - from.Y) / (to.X - from.X)) }

// saturate keeps a price finite when values are over 1e308 times the weights.
func saturate(price float64) float64 { return max(-math.MaxFloat64, min(price, math.MaxFloat64)) }

// isValid reports whether all the items' numbers are allowed.
func (m *model) isValid() bool {
	p := Problem{Values: m.values, Weights: m.weights, UpperBounds: m.bounds}
	return p.checkItems() == nil
}
