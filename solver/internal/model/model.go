// Package model states the one linear program that every engine works on:
//
//	maximise Σ q·x  subject to  Σ a·x ≤ T,  Σ x ∈ Total,  Σ_g x ∈ Quotas[g],  0 ≤ x ≤ u
//
// and finds its best choice at a budget price λ, which is greedy in the scores q − λa.
package model

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// NoItem stands where there is no item to name.
const NoItem = -1

// MaxMagnitude is the largest size of a valid number.
const MaxMagnitude = 1e100

// Unlimited is a finite stand-in for no limit. It is more than any bounds can sum to.
const Unlimited = 1e300

// Range limits a total amount. Hi may be +Inf.
type Range struct{ Lo, Hi float64 }

// Free is the Range that allows any amount.
var Free = Range{0, math.Inf(1)}

// Totals sums some amounts. Its Value is one to maximise.
type Totals = kernel.Totals

// Model is a linear program, or the undecided part of a larger one. Nothing
// modifies its slices.
type Model struct {
	Values, Weights []float64
	Upper           []float64 // empty means 1 for all
	Group           []int     // each item's index in Quotas
	Quotas          []Range   // empty, like Group, if there are no groups
	Total           Range
	Budget          float64 // +Inf for the whole curve
	Minimize        bool
	Tolerance       float64 // by how much, relatively, a count or the budget may be missed

	// What is already taken, outside the items: in all, and of each group (empty
	// means none). The limits include it, so that Tolerance is relative to the true amounts.
	Fixed Totals
	Held  []float64

	starts    []int32 // of each group, if the model is arranged
	runStarts []int   // the first group of each run
	gathered  bool    // it is the band of a larger model
}

// Sign turns values into ones to maximise.
func (m *Model) Sign() float64 {
	if m.Minimize {
		return -1
	}
	return 1
}

// UpperBound returns the most that may be taken of item j.
func (m *Model) UpperBound(j int) float64 {
	if j < len(m.Upper) {
		return m.Upper[j]
	}
	return 1
}

// GroupOf returns the group of item j, which is 0 if there are no groups.
func (m *Model) GroupOf(j int) int {
	if len(m.Group) == 0 {
		return 0
	}
	return m.Group[j]
}

// Members returns the items of each group, in ascending order. No list is nil.
func (m *Model) Members() [][]int {
	lists, sizes, room := make([][]int, len(m.Quotas)), make([]int, len(m.Quotas)), make([]int, len(m.Group))
	for _, g := range m.Group {
		sizes[g]++
	}
	for g, size := range sizes {
		lists[g], room = room[:0:size], room[size:]
	}
	for j, g := range m.Group {
		lists[g] = append(lists[g], j)
	}
	return lists
}

// HeldBy returns the amount of group g that is already taken.
func (m *Model) HeldBy(g int) float64 {
	if len(m.Held) == 0 {
		return 0
	}
	return m.Held[g]
}

// countPlay is the share by which a total may miss a count and still meet it. Without a
// tolerance it covers the rounding of a sum, and is below one item of any whole count.
func (m *Model) countPlay() float64 { return max(m.Tolerance, 0x1p-51) }

// MaxCount is Total.Hi, kept finite.
func (m *Model) MaxCount() float64 { return min(m.Total.Hi, Unlimited) }

// HasRange reports whether the total amount has any play.
func (m *Model) HasRange() bool { return m.Total.Lo < m.Total.Hi }

// Item is one item as a point (weight, value to maximise).
type Item struct {
	exact.Point
	Bound float64
	Index int
}

// Slack is the index of the extra item at the origin that takes up the play in
// a count range. When it is full the real items total Total.Lo, and when it is
// empty, Total.Hi. Its bound is nominal: sums with the width of the range would
// drown the real amounts when that is wide.
func (m *Model) Slack() int { return len(m.Values) }

// NewSet returns an empty set that can hold the items and the slack item.
func (m *Model) NewSet() bitset.Set { return bitset.New(m.Slack() + 1) }

// Item returns item j, which may be the slack item.
func (m *Model) Item(j int) Item {
	if j == m.Slack() {
		return Item{Bound: 1, Index: j}
	}
	return Item{m.Point(j), m.UpperBound(j), j}
}

// Point returns the place of item j in the plane.
func (m *Model) Point(j int) exact.Point {
	return exact.Point{X: m.Weights[j], Y: m.Sign() * m.Values[j]}
}

// scoreScales returns the factors that make an item's score at a budget price:
// valueScale·q − weightScale·a. At an infinite price only the weight counts, and
// at one so high that scores could overflow, they are scaled down.
func (m *Model) scoreScales(price float64) (valueScale, weightScale float64) {
	const overflowsFrom, down = 1e207, 0x1p-400
	switch {
	case price < overflowsFrom:
		return m.Sign(), price
	case math.IsInf(price, 1):
		return 0, 1
	}
	return down * m.Sign(), down * price
}

// Score returns what a unit of the item at p is worth at a budget price.
func Score(p exact.Point, price float64) float64 {
	if math.IsInf(price, 1) {
		return -p.X
	}
	return Saturate(p.Y - float64(price*p.X))
}

// Slope returns θ for a move between two items of different weight.
func Slope(from, to exact.Point) float64 { return Saturate((to.Y - from.Y) / (to.X - from.X)) }

// Saturate keeps a price finite when values are over 1e308 times the weights.
func Saturate(price float64) float64 { return max(-math.MaxFloat64, min(price, math.MaxFloat64)) }

// Shift takes the given least amounts, which may be empty and must be valid, for
// granted. The items of m then stand for the amounts above those.
func (m *Model) Shift(lower []float64) {
	if len(lower) == 0 {
		return
	}
	upper, held := make([]float64, len(lower)), make([]exact.Compensated, len(m.Quotas))
	var fixed Tally
	fixed.AddTotals(m.Fixed)
	for j, l := range lower {
		if upper[j] = m.UpperBound(j) - l; l > 0 {
			fixed.Add(m.Point(j), l)
			if len(held) > 0 {
				held[m.Group[j]].Add(l)
			}
		}
	}
	amounts := make([]float64, len(held))
	for g := range held {
		amounts[g] = m.HeldBy(g) + held[g].Value()
	}
	m.Upper, m.Fixed, m.Held = upper, fixed.Totals(), amounts
}
