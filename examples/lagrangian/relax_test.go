package main

import (
	"math"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/solver"
)

// threeProjects has its optimum where all three constraints hold with equality:
// x = (1/2, 1/4, 1/4), with prices of 1 for the budget, 2 for risk and 3 for the count.
func threeProjects(riskLimit float64) model {
	return model{
		Problem:   solver.Problem{Values: []float64{3, 7, 11}, Weights: []float64{0, 4, 0}, Budget: 1, Count: solver.Exactly(1)},
		risks:     []float64{0, 0, 4},
		riskLimit: riskLimit,
	}
}

func TestKnownOptima(t *testing.T) {
	for _, c := range []struct{ limit, value, price float64 }{{1, 6, 2}, {4, 11, 0}} {
		r, err := optimise(t.Context(), threeProjects(c.limit))
		if err != nil || math.Abs(r.value-c.value) > 1e-12 || math.Abs(r.riskPrice-c.price) > 1e-12 {
			t.Errorf("risk limit %v: got %+v, %v; want value %v at price %v", c.limit, r, err, c.value, c.price)
		}
	}
	if _, err := optimise(t.Context(), threeProjects(-1)); err == nil || !strings.Contains(err.Error(), "least risk") {
		t.Errorf("a limit below the least risk gave %v", err)
	}
}

func TestRandomModelsCloseTheirGap(t *testing.T) {
	for seed := range uint64(20) {
		m := projects(200, seed)
		r, err := optimise(t.Context(), m)
		if err == nil {
			err = check(m, r)
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestCheckRefusesWrongPlans(t *testing.T) {
	for want, amounts := range map[string][]float64{
		"funded":   {1.5, -0.5, 0},
		"too few":  {0, 0.25, 0.25},
		"too many": {1, 0.25, 0.25},
		"budget":   {0, 1, 0},
		"risk":     {0, 0, 1},
		"bound":    {1, 0, 0},
	} {
		err := check(threeProjects(1), result{plan: plan{amounts: amounts}, bound: 6})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", amounts, err, want)
		}
	}
}
