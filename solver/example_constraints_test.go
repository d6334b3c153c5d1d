package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/knapwalk/knapwalk/solver"
)

func ExampleConstraint() {
	p := solver.Problem{
		Values: []float64{60, 50, 45, 30}, Weights: []float64{30, 25, 20, 20}, Budget: 75, WholeItems: true,
		Constraints: []solver.Constraint{
			{Name: "staff", Coefficients: []float64{6, 5, 4, 1}, Max: new(12.0)},
			{Name: "0 or 2, not both", Items: []int{0, 2}, Max: new(1.0)},
		},
	}
	s, err := solver.Solve(context.Background(), p, solver.Best(3))
	if err != nil {
		log.Fatal(err)
	}
	for _, choice := range append([]solver.Solution{s}, s.NextBest...) {
		fmt.Println(choice.Objective, choice.Full)
	}
	// Output:
	// 140 [0 1 3]
	// 125 [1 2 3]
	// 110 [0 1]
}
