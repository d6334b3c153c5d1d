package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestNumberAgreesWithRationalArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for round := range 60 {
		span := []int{2, 40, 120, 1400}[round%4]
		var numbers []Number
		var rats []*big.Rat
		for range 5 {
			x := math.Ldexp(rng.Float64(), 330-rng.IntN(span))
			numbers, rats = append(numbers, NumberOf(x)), append(rats, new(big.Rat).SetFloat64(x))
		}
		for range 40 {
			i, k := rng.IntN(len(rats)), rng.IntN(len(rats))
			got, want := numbers[i].Plus(numbers[k]), new(big.Rat).Add(rats[i], rats[k])
			if rng.IntN(2) == 0 {
				got, want = numbers[i].Minus(numbers[k]), want.Sub(rats[i], rats[k])
			}
			if nearest, _ := want.Float64(); got.Float() != nearest {
				t.Fatalf("%v and %v give %v, want %v", numbers[i], numbers[k], got, nearest)
			}
			for n, other := range numbers {
				if order := want.Cmp(rats[n]); got.Less(other) != (order < 0) || other.Less(got) != (order > 0) {
					t.Fatalf("%v and %v are misordered", got, other)
				}
			}
			numbers, rats = append(numbers, got), append(rats, want)
		}
	}
}
