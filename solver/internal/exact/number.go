package exact

import "math/big"

// Number is a sum of doubles, held without error. Unlike a [Sum] it is a value, to
// copy and compare, and its Float does not depend on the order of the terms. The
// zero Number is 0.
type Number struct {
	hi, lo float64    // the nearest double, and the rest
	wide   *big.Float // all of it, if the rest is no double; never modified
}

// NumberOf returns x as a Number.
func NumberOf(x float64) Number { return Number{hi: x} }

// Float returns the double nearest to x, which is 0 only if x is.
func (x Number) Float() float64 { return x.hi }

// Plus returns x + y.
func (x Number) Plus(y Number) Number {
	hi, lo := twoSum(x.hi, y.hi)
	if x.lo == 0 && y.lo == 0 {
		return Number{hi: hi, lo: lo}
	}
	rests, lost := twoSum(x.lo, y.lo)
	lo, alsoLost := twoSum(lo, rests)
	if lost != 0 || alsoLost != 0 || x.wide != nil || y.wide != nil {
		return x.plusWide(y)
	}
	hi, lo = twoSum(hi, lo)
	return Number{hi: hi, lo: lo}
}

// Minus returns x − y.
func (x Number) Minus(y Number) Number {
	if y.wide != nil {
		y.wide = new(big.Float).Neg(y.wide)
	}
	return x.Plus(Number{-y.hi, -y.lo, y.wide})
}

// Less reports whether x < y.
func (x Number) Less(y Number) bool {
	if x.hi != y.hi || x.lo == 0 && y.lo == 0 {
		return x.hi < y.hi
	}
	return x.Minus(y).hi < 0
}

// Min returns the lesser of x and y.
func (x Number) Min(y Number) Number {
	if y.Less(x) {
		return y
	}
	return x
}

// Max returns the greater of x and y.
func (x Number) Max(y Number) Number {
	if x.Less(y) {
		return y
	}
	return x
}

func (x Number) plusWide(y Number) Number {
	sum := newWide().Add(x.big(), y.big())
	hi, _ := sum.Float64()
	lo, accuracy := newWide().Sub(sum, big.NewFloat(hi)).Float64()
	if accuracy == big.Exact {
		sum = nil
	}
	return Number{hi, lo, sum}
}

func (x Number) big() *big.Float {
	if x.wide != nil {
		return x.wide
	}
	return newWide().Add(big.NewFloat(x.hi), big.NewFloat(x.lo))
}

// newWide has the bits to span every double.
func newWide() *big.Float { return new(big.Float).SetPrec(2100) }
