package solver_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/knapwalk/knapwalk/solver"
)

// Three whole dishes for at most 30: one main course, and at most one dessert.
func ExampleSolve_wholeItems() {
	p := solver.Problem{
		Names:   []string{"soup", "salad", "risotto", "steak", "tart", "sorbet"},
		Values:  []float64{4, 5, 8, 11, 6, 3},
		Weights: []float64{5, 7, 14, 21, 8, 4},
		Budget:  30,
		Count:   solver.Exactly(3),
		Groups: []solver.Group{
			{Name: "starter"},
			{Name: "main", Count: solver.Exactly(1)},
			{Name: "dessert", Count: solver.AtMost(1)},
		},
		ItemGroups: []int{0, 0, 1, 1, 2, 2},
		WholeItems: true,
	}
	s, err := solver.Solve(context.Background(), p, solver.TimeLimit(time.Minute))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, s.Objective, "for", s.BudgetUsed)
	for _, j := range s.Full {
		fmt.Println(p.Names[j])
	}
	// Output:
	// optimal 19 for 29
	// salad
	// risotto
	// tart
}

// Without whole items each group has a price: what one more unit of its count would add.
func ExampleSolve_groups() {
	p := solver.Problem{
		Values:     []float64{2, 6, 6, 7},
		Weights:    []float64{1, 3, 2, 5},
		Budget:     3,
		Groups:     []solver.Group{{Count: solver.Exactly(1)}, {Count: solver.AtMost(0.5)}},
		ItemGroups: []int{0, 0, 1, 1},
	}
	s, err := solver.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("amounts", s.Amounts(p), "worth", s.Objective)
	fmt.Println("budget price", s.BudgetPrice, "group prices", s.GroupPrices)
	fmt.Println("verified:", solver.Verify(p, s) == nil)
	// Output:
	// amounts [0.5 0.5 0.5 0] worth 7
	// budget price 2 group prices [0 2]
	// verified: true
}
