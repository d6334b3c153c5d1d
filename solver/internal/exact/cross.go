package exact

import (
	"cmp"
	"math"
	"math/big"
)

// Point is an item in the plane: X is its weight and Y its value. Coordinates
// are at most 1e150 in size, so that products cannot overflow.
type Point struct{ X, Y float64 }

// A cross product l − r of rounded differences has the right sign if its size
// exceeds FilterRelative·|l| + FilterUnderflow. Each product carries three
// roundings, and |r| ≤ |l| + |l − r|.
const (
	FilterRelative  = 0x1p-50
	FilterUnderflow = 0x1p-1000
)

// Cross returns the sign of (b−a) × (d−c). If both differences point to the
// right, it is +1 when c→d is the steeper and 0 when they are parallel.
func Cross(a, b, c, d Point) int {
	l, r := (b.X-a.X)*(d.Y-c.Y), (b.Y-a.Y)*(d.X-c.X)
	doubt := FilterRelative*math.Abs(l) + FilterUnderflow
	switch det := l - r; {
	case det > doubt:
		return 1
	case det < -doubt:
		return -1
	}
	return CrossClose(a, b, c, d)
}

// CrossClose is Cross for callers whose own filter could not tell.
func CrossClose(a, b, c, d Point) int {
	if c == d || a == c && b == d || a == d && b == c {
		return 0
	}
	x1, x1Lost := twoSum(b.X, -a.X)
	y1, y1Lost := twoSum(b.Y, -a.Y)
	x2, x2Lost := twoSum(d.X, -c.X)
	y2, y2Lost := twoSum(d.Y, -c.Y)
	// Scaling either axis up keeps the sign, and keeps tiny data off the slowest path.
	const small, up = 0x1p-380, 0x1p+700
	if math.Abs(x1)+math.Abs(x2) < small {
		x1, x1Lost, x2, x2Lost = up*x1, up*x1Lost, up*x2, up*x2Lost
	}
	if math.Abs(y1)+math.Abs(y2) < small {
		y1, y1Lost, y2, y2Lost = up*y1, up*y1Lost, up*y2, up*y2Lost
	}
	l, lLost := twoProduct(x1, y2)
	r, rLost := twoProduct(y1, x2)
	if size := math.Abs(l); size > 0x1p-800 {
		// Twice the precision settles all but the truly parallel.
		det := (l - r) + ((lLost - rLost) + ((x1*y2Lost + x1Lost*y2) - (y1*x2Lost + y1Lost*x2)))
		if math.Abs(det) > 0x1p-98*size {
			return int(math.Copysign(1, det))
		}
		if x1Lost == 0 && y1Lost == 0 && x2Lost == 0 && y2Lost == 0 {
			return cmp.Or(cmp.Compare(l, r), cmp.Compare(lLost, rLost))
		}
	} else if (x1 == 0 || y2 == 0) && (y1 == 0 || x2 == 0) {
		return 0
	}
	return signOfProducts([8][2]float64{
		{x1, y2}, {-y1, x2},
		{x1, y2Lost}, {-y1Lost, x2}, {x1Lost, y2}, {-y1, x2Lost},
		{x1Lost, y2Lost}, {-y1Lost, x2Lost},
	})
}

// signOfProducts returns the sign of the sum of the pairs' products.
func signOfProducts(pairs [8][2]float64) int {
	parts := make([]float64, 0, 2*len(pairs))
	for _, pair := range pairs {
		if pair[0] == 0 || pair[1] == 0 {
			continue
		}
		product, lost := twoProduct(pair[0], pair[1])
		if math.Abs(product) < 0x1p-960 { // what it lost may have underflowed
			return signOfTinyProducts(pairs)
		}
		parts = grow(grow(parts, lost), product)
	}
	if len(parts) == 0 {
		return 0
	}
	return cmp.Compare(parts[len(parts)-1], 0)
}

func signOfTinyProducts(pairs [8][2]float64) int {
	const allBits = 4400 // spans every product of two doubles
	sum, product := new(big.Float).SetPrec(allBits), new(big.Float).SetPrec(106)
	for _, pair := range pairs {
		if pair[0] != 0 && pair[1] != 0 {
			sum.Add(sum, product.Mul(big.NewFloat(pair[0]), big.NewFloat(pair[1])))
		}
	}
	return sum.Sign()
}
