// Package modeltest draws models and checks their optima, for the engines' tests.
package modeltest

import (
	"math"
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/proof"
)

// Random draws a model of n items without groups.
func Random(rng *rand.Rand, n int) model.Model {
	grid := []float64{0, 5, 1000}[rng.IntN(3)]
	number := func() float64 {
		if grid == 0 {
			return rng.Float64() - 0.2
		}
		return math.Floor(grid*rng.Float64()) / grid
	}
	m := model.Model{Minimize: rng.IntN(2) == 0, Tolerance: 1e-13}
	bounded := rng.IntN(2) == 0
	for range n {
		m.Values, m.Weights = append(m.Values, number()), append(m.Weights, number())
		if bounded {
			m.Upper = append(m.Upper, float64(rng.IntN(20))/10)
		}
	}
	r := math.Floor(float64(n)*math.Pow(rng.Float64(), 2)*10) / 10
	m.Total, m.Budget = around(rng, r), 0.6*r*rng.Float64()
	return m
}

// RandomGrouped is Random with groups of about the given size, whose quotas can mostly be met.
func RandomGrouped(rng *rand.Rand, n, size int) model.Model {
	m := Random(rng, n)
	groups, ordered := (n+size-1)/size, rng.IntN(2) == 0
	capacities := make([]float64, groups)
	for j := range n {
		g := j / size
		if !ordered {
			g = rng.IntN(groups)
		}
		m.Group, capacities[g] = append(m.Group, g), capacities[g]+m.UpperBound(j)
	}
	least, most, whole := 0.0, 0.0, rng.IntN(2) == 0
	for _, capacity := range capacities {
		r := math.Floor(capacity*rng.Float64()*8) / 10
		if whole {
			r = 2 * math.Floor(r/2)
		}
		quota := around(rng, r)
		m.Quotas, least, most = append(m.Quotas, quota), least+quota.Lo, most+min(quota.Hi, capacity)
	}
	r := least + math.Floor((most-least)*rng.Float64())
	if m.Total, m.Budget = around(rng, r), (0.2+0.3*rng.Float64())*r; rng.IntN(3) == 0 {
		m.Total = model.Free
	}
	return m
}

// around draws a count of any kind that is about r.
func around(rng *rand.Rand, r float64) model.Range {
	ends := [][2]float64{{r, r}, {math.Floor(r), math.Floor(r)}, {0, r}, {r, math.Inf(1)}, {r / 2, r}}[rng.IntN(5)]
	return model.Range{Lo: ends[0], Hi: ends[1]}
}

// Verify has the checker of proofs judge an answer to a model with nothing fixed.
func Verify(m *model.Model, o *model.Optimum) error {
	p := &proof.Problem{
		Values: m.Values, Weights: m.Weights, Upper: m.Upper, Budget: m.Budget,
		Count: proof.Range(m.Total), ItemGroups: m.Group, Minimize: m.Minimize,
	}
	for _, quota := range m.Quotas {
		p.Groups = append(p.Groups, proof.Range(quota))
	}
	switch o.Fault {
	case model.BudgetFault:
		return proof.BudgetTooSmall(p, o.Weight)
	case model.TotalFault:
		return proof.CountImpossible(p)
	case model.GroupFault:
		return proof.GroupImpossible(p, o.Culprit)
	}
	sign := m.Sign()
	claim := &proof.Claim{
		Amounts: o.Amounts(m), Objective: sign * o.Value, BudgetUsed: o.Weight,
		BudgetPrice: sign * o.Prices.Budget, CountPrice: sign * o.Prices.Total,
	}
	for _, price := range o.Prices.Groups {
		claim.GroupPrices = append(claim.GroupPrices, sign*price)
	}
	return proof.Optimal(p, claim)
}
