package kernel

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSurveyAgreesWithItsPlainLoop(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	odd := []float64{0, math.Copysign(0, -1), -3, 0.5, 5e-324, 1e100, 0x1p52 - 0.5}
	for trial := range 2000 {
		numbers := make([]float64, trial%23)
		for j := range numbers {
			if numbers[j] = float64(rng.IntN(9) * (trial % 7)); rng.IntN(10) == 0 {
				numbers[j] = odd[rng.IntN(len(odd))]
			}
		}
		if got, want := SurveyOf(numbers), surveyPlain(numbers); got != want {
			t.Fatalf("%v: got %+v, want %+v", numbers, got, want)
		}
	}
	if got, want := SurveyOf([]float64{4, 0, -2.5, 7, 3}), (Survey{2.5, 7, true, true}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
