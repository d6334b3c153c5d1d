// This program embeds the solver as the subproblem of a Lagrangian relaxation.
// It funds 10,000 of 100,000 made-up projects under a budget and also under a
// limit on risk, and proves that no other choice is worth more.
//
//	go run ./examples/lagrangian
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver"
)

func main() {
	m := projects(100_000, 1)
	r, err := optimise(context.Background(), m)
	if err == nil {
		err = check(m, r)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("value %.2f, bound %.2f, after %d solves\n", r.value, r.bound, r.solves)
	fmt.Printf("cost %.2f of %.2f\n", dot(m.Weights, r.amounts), m.Budget)
	fmt.Printf("risk %.2f of %.2f, at a price of %.4f\n", r.risk, m.riskLimit, r.riskPrice)
}

// projects makes n projects, of which a tenth are to be funded. Dear and risky ones pay more.
func projects(n int, seed uint64) model {
	random := rand.New(rand.NewPCG(seed, 0))
	count := float64(n) / 10
	m := model{Problem: solver.Problem{Budget: 40 * count, Count: solver.Exactly(count)}, riskLimit: 4 * count}
	for range n {
		cost, risk := 100*random.Float64(), 10*random.Float64()
		m.Values = append(m.Values, cost+5*risk+50*random.Float64())
		m.Weights = append(m.Weights, cost)
		m.risks = append(m.risks, risk)
	}
	return m
}

// check recomputes every constraint from the amounts, and compares their value with the bound.
func check(m model, r result) error {
	total := 0.0
	for j, x := range r.amounts {
		if x < 0 || x > 1 {
			return fmt.Errorf("project %d is funded %g times", j, x)
		}
		total += x
	}
	least, most := m.Count.Bounds()
	for _, c := range []struct {
		failure    string
		low, limit float64
	}{
		{"too few projects", least, total},
		{"too many projects", total, most},
		{"over the budget", dot(m.Weights, r.amounts), m.Budget},
		{"over the risk limit", dot(m.risks, r.amounts), m.riskLimit},
		{"short of the bound", r.bound, dot(m.Values, r.amounts)},
	} {
		if c.low > c.limit+10*tolerance*math.Abs(c.limit) {
			return fmt.Errorf("%s, by %g", c.failure, c.low-c.limit)
		}
	}
	return nil
}
