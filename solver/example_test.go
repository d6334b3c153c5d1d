package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/knapwalk/knapwalk/solver"
)

func ExampleSolve() {
	p := solver.Problem{
		Values:  []float64{2, 8, 7, 10, 5, 11},
		Weights: []float64{2, 3, 5, 5, 6, 7},
		Budget:  9.5,
		Count:   solver.Exactly(1.6),
	}
	s, err := solver.Solve(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.2f with amounts %.2f\n", s.Status, s.Objective, s.Amounts(p))
	fmt.Println("one more unit of budget is worth", s.BudgetPrice)
	fmt.Println("proof fails:", solver.Verify(p, s) != nil)
	// Output:
	// optimal: 16.75 with amounts [0.00 0.00 0.00 0.85 0.00 0.75]
	// one more unit of budget is worth 0.5
	// proof fails: false
}

func ExampleTrace() {
	p := solver.Problem{
		Values:  []float64{2, 8, 7, 10},
		Weights: []float64{2, 3, 5, 5},
		Count:   solver.Exactly(1.6),
	}
	_, err := solver.Trace(context.Background(), p, func(e solver.Pivot) error {
		fmt.Printf("step %d: weight %.1f, value %.1f, full %v\n", e.Step, e.BudgetUsed, e.Objective, e.Full())
		return nil
	}, solver.ToEnd())
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// step 0: weight 3.8, value 6.8, full [0]
	// step 1: weight 4.2, value 9.2, full [1]
	// step 2: weight 6.0, value 14.0, full [1]
	// step 3: weight 6.8, value 14.8, full [3]
}
