// Package exact adds and compares floating-point numbers without rounding error.
//
// Products are wrapped in float64(...) wherever their rounding matters: that
// forbids the compiler to fuse them with an addition, as it does on arm64.
package exact

import (
	"math"
	"slices"
)

// Sum is a running total that loses nothing, so that taking a huge term out
// again leaves the small ones intact. The zero Sum is 0. Copy one with Clone.
type Sum struct {
	hi, lo float64
	tail   []float64 // what hi and lo cannot hold, as an expansion; empty on ordinary data
}

// Add adds x.
func (s *Sum) Add(x float64) {
	var lost float64
	s.hi, lost = twoSum(s.hi, x)
	s.lo, lost = twoSum(s.lo, lost)
	if lost != 0 {
		s.tail = grow(s.tail, lost)
	}
}

// AddProduct adds x·y, exactly unless it underflows.
func (s *Sum) AddProduct(x, y float64) {
	product, lost := twoProduct(x, y)
	s.Add(product)
	s.Add(lost)
}

// Clone returns an independent copy of s.
func (s *Sum) Clone() Sum { return Sum{s.hi, s.lo, slices.Clone(s.tail)} }

// Value returns the total to within a unit in the last place.
func (s *Sum) Value() float64 { return s.Plus(0) }

// Plus returns the total plus x to within a unit in the last place, leaving s as it is.
func (s *Sum) Plus(x float64) float64 {
	hi, lost := twoSum(s.hi, x)
	lo, lost := twoSum(s.lo, lost)
	total := (hi + lo) + lost
	if len(s.tail) == 0 || math.Abs(s.tail[len(s.tail)-1]) < 0x1p-55*math.Abs(total) {
		return total
	}
	return s.PlusProducts([2]float64{x, 1})
}

// PlusProducts is Plus for the exact products of some pairs.
func (s *Sum) PlusProducts(pairs ...[2]float64) float64 {
	parts := grow(grow(append(make([]float64, 0, 24), s.tail...), s.lo), s.hi)
	for _, pair := range pairs {
		product, lost := twoProduct(pair[0], pair[1])
		parts = grow(grow(parts, lost), product)
	}
	total := 0.0
	for _, part := range parts {
		total += part
	}
	return total
}

// Split returns the total plus x as a rounded value and most of what the rounding lost.
func (s *Sum) Split(x float64) (value, lost float64) {
	value = s.Plus(x)
	hi, rest := twoSum(s.hi, x)
	return value, (hi - value) + (s.lo + rest)
}

// grow adds x to an expansion: non-zero parts in ascending size whose bits do
// not overlap, so that the last has the sign of the whole (Shewchuk, 1997).
func grow(parts []float64, x float64) []float64 {
	kept := parts[:0]
	for _, part := range parts {
		var lost float64
		if x, lost = twoSum(x, part); lost != 0 {
			kept = append(kept, lost)
		}
	}
	if x != 0 {
		kept = append(kept, x)
	}
	return kept
}

func twoSum(x, y float64) (sum, lost float64) {
	sum = x + y
	shifted := sum - x
	return sum, (x - (sum - shifted)) + (y - shifted)
}

func twoProduct(x, y float64) (product, lost float64) {
	product = float64(x * y)
	return product, math.FMA(x, y, -product)
}
