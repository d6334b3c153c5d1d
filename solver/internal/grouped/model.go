package grouped

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Shares of Problem.Tolerance. Those that can add up stay below the whole of it.
const (
	stretch    = 0.6  // by how much a problem may be infeasible and still be solved
	weightDust = 0.5  // a miss of the budget that is not worth a fraction
	countDust  = 0.15 // likewise of a count
)

// scaledExponent is where the largest value and the largest weight are put, by a
// power of two. It is above any valid number, so that scaling loses no bits, and
// low enough that no sum of products overflows.
const scaledExponent = 334

type item struct{ value, weight, upper float64 }

// A quota limits held plus the amounts of a model's items.
type quota struct {
	Range
	held float64 // amount of the items that a face has fixed
}

type group struct {
	quota
	start, end int // its place in model.items
}

// A model is a maximising Problem with its items in the order of their groups.
type model struct {
	items  []item
	source []int32 // each item's index in the Problem, or in the parent of a face
	groups []group
	total  quota
	budget float64 // what is left of the budget after the fixed items
	size   float64 // Σ|a·x| of the fixed items

	slack, dust             float64 // relative misses of the budget and of a count that go unnoticed
	valueShift, weightShift int
	priceShift              int // a price stands for itself times 2^priceShift
	sign                    float64
	refinements             int
	round                   bool

	pieces     []piece   // scratch for greedy
	windows    []window  // scratch for certify
	levels     []float64 // from certify: each group's price, then the total's
	rise, fall int       // from meetBudget: the items of the last edge
}

// A vertex is a choice that meets every count.
type vertex struct {
	x      []float64
	totals []float64 // amount in each group, then overall, held amounts included
	excess float64   // weight above the budget
	size   float64   // Σ|a·x|
	price  float64   // a budget price at which it is best
}

func newModel(p *Problem) *model {
	m := &model{
		groups: make([]group, len(p.Quotas)), total: quota{Range: p.Total},
		slack: weightDust * p.Tolerance, dust: countDust * p.Tolerance, sign: 1,
		round: p.Round, rise: NoItem, fall: NoItem,
	}
	if p.Minimize {
		m.sign = -1
	}
	next := make([]int32, len(p.Quotas))
	var maxValue, maxWeight uint64
	for j, q := range p.Values {
		if p.UpperBound(j) > 0 {
			next[p.GroupOf(j)]++
			maxValue = max(maxValue, math.Float64bits(math.Abs(q)))
			maxWeight = max(maxWeight, math.Float64bits(math.Abs(p.Weights[j])))
		}
	}
	n := 0
	for g, size := range next {
		m.groups[g] = group{quota{Range: p.Quotas[g]}, n, n + int(size)}
		next[g], n = int32(n), n+int(size)
	}
	m.valueShift, m.weightShift = shiftFor(maxValue), shiftFor(maxWeight)
	m.budget = max(-0x1p1000, min(math.Ldexp(p.Budget, m.weightShift), 0x1p1000))
	// A shift can pass the range of a float64, so it is made in two halves.
	q1, q2 := math.Ldexp(m.sign, m.valueShift/2), math.Ldexp(1, m.valueShift-m.valueShift/2)
	a1, a2 := math.Ldexp(1, m.weightShift/2), math.Ldexp(1, m.weightShift-m.weightShift/2)
	m.items, m.source = make([]item, n), make([]int32, n)
	for j, q := range p.Values {
		if u := p.UpperBound(j); u > 0 {
			i := &next[p.GroupOf(j)]
			m.items[*i], m.source[*i] = item{q * q1 * q2, p.Weights[j] * a1 * a2, u}, int32(j)
			*i++
		}
	}
	return m
}

func shiftFor(largest uint64) int {
	_, exponent := math.Frexp(math.Float64frombits(largest))
	return scaledExponent - exponent
}

// checkCounts finds a count that no choice can meet. Counts that are missed
// within the tolerance are moved to where they can be met.
func (m *model) checkCounts(tolerance float64) (Fault, int) {
	widen := 1 + stretch*tolerance
	var least, most exact.Compensated
	for g := range m.groups {
		gr := &m.groups[g]
		var sum exact.Compensated
		for _, it := range m.items[gr.start:gr.end] {
			sum.Add(it.upper)
		}
		capacity := sum.Value()
		if gr.Lo > min(capacity*widen, gr.Hi) {
			return GroupFault, g
		}
		gr.Lo = min(gr.Lo, capacity)
		least.Add(gr.Lo)
		most.Add(min(gr.Hi, capacity))
	}
	if m.total.Lo > most.Value()*widen || least.Value() > m.total.Hi*widen {
		return TotalFault, 0
	}
	m.total.Lo, m.total.Hi = min(m.total.Lo, most.Value()), max(m.total.Hi, least.Value())
	return NoFault, 0
}

// origin returns the index that item i has in the model's source.
func (m *model) origin(i int) int {
	if i == NoItem {
		return NoItem
	}
	return int(m.source[i])
}

// fits reports whether v is within the budget.
func (m *model) fits(v *vertex) bool { return v.excess <= m.slack*v.size }

// measure sets the weight and the totals of v from its amounts.
func (m *model) measure(v *vertex) {
	var weight, total exact.Compensated
	weight.Add(-m.budget)
	total.Add(m.total.held)
	size := m.size
	for g, gr := range m.groups {
		var count exact.Compensated
		for i := gr.start; i < gr.end; i++ {
			w := float64(m.items[i].weight * v.x[i])
			weight.Add(w)
			count.Add(v.x[i])
			size += math.Abs(w)
		}
		total.Add(count.Value())
		v.totals[g] = gr.held + count.Value()
	}
	v.excess, v.size, v.totals[len(m.groups)] = weight.Value(), size, total.Value()
}

func (m *model) newVertex() *vertex {
	return &vertex{x: make([]float64, len(m.items)), totals: make([]float64, len(m.groups)+1)}
}

// moves reports whether the quota lets either of two totals fall, or rise.
func (m *model) moves(q quota, a, b float64) (fall, rise bool) {
	return max(a, b) > q.Lo*(1+3*m.dust), min(a, b) < q.Hi*(1-3*m.dust)
}

// unscale returns the prices that certify left, in the units of the Problem.
func (m *model) unscale(price float64) Prices {
	perValue, _ := m.direction(price)
	convert := func(level float64) float64 {
		if perValue == 0 {
			return 0 - math.Ldexp(level, -m.weightShift-headroom)
		}
		return 0 + finite(m.sign*math.Ldexp(level, -m.valueShift-math.Ilogb(perValue)))
	}
	for i, level := range m.levels {
		m.levels[i] = convert(level)
	}
	last := len(m.groups)
	prices := Prices{Total: m.levels[last], Groups: m.levels[:last:last]}
	if perValue != 0 {
		prices.Budget = 0 + finite(m.sign*math.Ldexp(price, m.priceShift+m.weightShift-m.valueShift))
	}
	return prices
}

func finite(v float64) float64 { return max(-math.MaxFloat64, min(v, math.MaxFloat64)) }

// headroom is a power of two by which scores are scaled up, to keep tiny ones exact.
const headroom = 600

// direction returns α and β such that αq − βa orders the items as q − λa does, for
// λ = price·2^m.priceShift, and cannot overflow. Both are exact.
func (m *model) direction(price float64) (perValue, perWeight float64) {
	switch {
	case price == 0:
		return math.Ldexp(1, headroom), 0
	case math.IsInf(price, 1):
		return 0, math.Ldexp(1, headroom)
	}
	fraction, exponent := math.Frexp(price)
	exponent += m.priceShift
	return math.Ldexp(1, headroom-max(exponent, 0)), math.Ldexp(fraction, headroom+min(exponent, 0))
}
