package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func rat(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func TestCrossAgreesWithRationalArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	scale := func() float64 { return []float64{1, 1, 1, 1e-20, 1e-160, 1e-300, 5e-324, 1e90}[rng.IntN(8)] }
	seen := map[int]int{}
	for i := range 20000 {
		xScale, yScale, slope := scale(), scale(), []float64{1, 0.1, 3, 0}[rng.IntN(4)]
		var p [4]Point
		for k := range p {
			x := []float64{float64(rng.IntN(5)), 1000 * rng.Float64(), scale()}[i%3]
			p[k] = Point{x * xScale, slope * x * yScale}
			if rng.IntN(8) == 0 {
				p[k].Y = math.Nextafter(p[k].Y, 1)
			}
			p[k].X, p[k].Y = min(p[k].X, 1e100), min(p[k].Y, 1e100)
		}
		minus := func(x, y float64) *big.Rat { return new(big.Rat).Sub(rat(x), rat(y)) }
		l, r := minus(p[1].X, p[0].X), minus(p[1].Y, p[0].Y)
		want := l.Mul(l, minus(p[3].Y, p[2].Y)).Cmp(r.Mul(r, minus(p[3].X, p[2].X)))
		if got := Cross(p[0], p[1], p[2], p[3]); got != want {
			t.Fatalf("Cross(%v) = %d, want %d", p, got, want)
		}
		seen[want]++
	}
	if min(seen[-1], seen[0], seen[1]) < 1000 {
		t.Errorf("the signs were too uneven to test: %v", seen)
	}
}

func TestSumSurvivesCancellation(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		var sum Sum
		var terms []float64
		want := new(big.Rat)
		for range 40 {
			x := rng.NormFloat64() * math.Pow10(50*rng.IntN(5)-100)
			if i := rng.IntN(2*len(terms) + 1); i < len(terms) {
				x, terms[i] = -terms[i], 0
			} else {
				terms = append(terms, x)
			}
			sum.Add(x)
			want.Add(want, rat(x))
			plain, _ := new(big.Rat).Add(want, rat(0.3)).Float64()
			product, _ := new(big.Rat).Add(want, new(big.Rat).Mul(rat(0.1), rat(-10*x))).Float64()
			for _, c := range [][2]float64{{sum.Plus(0.3), plain}, {sum.PlusProducts([2]float64{0.1, -10 * x}), product}} {
				if math.Abs(c[0]-c[1]) > 0x1p-51*math.Abs(c[1]) {
					t.Fatalf("got %v, want %v", c[0], c[1])
				}
			}
		}
	}
}
