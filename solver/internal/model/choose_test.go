package model

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func randomItems(rng *rand.Rand, n, grid int) *Model {
	m := &Model{Tolerance: 1e-13}
	for range n {
		m.Values, m.Weights = append(m.Values, float64(rng.IntN(grid)-grid/3)), append(m.Weights, float64(rng.IntN(grid)-grid/5))
	}
	r := float64(rng.IntN(2*n+2)) / 2
	m.Total = []Range{{r, r}, {0, r}, {r / 2, r}, {r, math.Inf(1)}}[rng.IntN(4)]
	return m
}

// Bounds of 1 that are spelt out keep a Chooser from counting.
func TestCountingGivesTheChoiceOfRankingAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		m := randomItems(rng, countedFrom+rng.IntN(300), []int{2, 10, 1 << 30}[rng.IntN(3)])
		bounded := *m
		bounded.Upper = slices.Repeat([]float64{1}, len(m.Values))
		var counting, ranking Chooser
		counting.Reset(m)
		ranking.Reset(&bounded)
		for _, price := range []float64{rng.Float64(), 1, 0, math.Inf(1), 1e60} {
			got, want := Choice{Full: m.NewSet()}, Choice{Full: m.NewSet()}
			fault, _, _ := counting.Choose(t.Context(), price, &got)
			wantFault, _, _ := ranking.Choose(t.Context(), price, &want)
			if fault != wantFault || !reflect.DeepEqual(got, want) {
				t.Fatalf("at price %v: got %v, want %v\n%+v", price, got, want, m)
			}
		}
	}
}

// Which earlier choices were ranked depends on the processor, and an answer's last digit on the items near the threshold.
func TestEarlierChoicesDoNotChangeWhatIsNearTheThreshold(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		m := randomItems(rng, 500+rng.IntN(3000), 1<<30)
		var fresh, used Chooser
		fresh.Reset(m)
		used.Reset(m)
		for _, price := range []float64{2, 1} {
			used.NearThreshold(price, 1)
		}
		if got, want := used.NearThreshold(1, 30), fresh.NearThreshold(1, 30); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestAGuideSparesRankingMostItems(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	m := randomItems(rng, 2*guidedFrom, 1<<30)
	for _, r := range []float64{3, guidedFrom / 2, 2*guidedFrom - 3} {
		m.Total = Range{r, r}
		var c Chooser
		c.Reset(m)
		choice := Choice{Full: m.NewSet()}
		if _, _, err := c.Choose(t.Context(), 1, &choice); err != nil || choice.Full.Len() != int(r) || len(c.offers.entries) > len(m.Values)/4 {
			t.Errorf("count %v: %d are full, after ranking %d (%v)", r, choice.Full.Len(), len(c.offers.entries), err)
		}
	}
}
