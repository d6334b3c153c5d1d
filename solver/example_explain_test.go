package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/knapwalk/knapwalk/solver"
)

func ExampleExplain() {
	p := solver.Problem{
		Values:  []float64{2, 8, 7, 10, 5, 11},
		Weights: []float64{2, 3, 5, 5, 6, 7},
		Budget:  9.5,
		Count:   solver.Exactly(1.6),
	}
	s, err := solver.Solve(context.Background(), p, solver.Explain(0))
	if err != nil {
		log.Fatal(err)
	}
	e := s.Explanation
	fmt.Printf("the budget is worth %g a unit from %.4g to %.4g\n", s.BudgetPrice, e.Budget.Min, e.Budget.Max)
	for j, r := range e.ValueRanges {
		fmt.Printf("item %d: reduced cost %g, same amounts for values from %g to %g\n", j, e.ReducedCosts[j], r.Min, r.Max)
	}
	// Output:
	// the budget is worth 0.5 a unit from 9.2 to 10
	// item 0: reduced cost -6.5, same amounts for values from -Inf to 8.5
	// item 1: reduced cost -1, same amounts for values from -Inf to 9
	// item 2: reduced cost -3, same amounts for values from -Inf to 10
	// item 3: reduced cost 0, same amounts for values from 9.5 to 11
	// item 4: reduced cost -5.5, same amounts for values from -Inf to 10.5
	// item 5: reduced cost 0, same amounts for values from 10 to 12
}

func ExampleExplain_ties() {
	p := solver.Problem{
		Values:  []float64{0.1, 0.2, 0.3, 0.1},
		Weights: []float64{1, 2, 3, 2},
		Budget:  2,
		Count:   solver.Exactly(1),
	}
	s, err := solver.Solve(context.Background(), p, solver.Explain(5))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("unique:", s.Explanation.Unique, "tied:", s.Explanation.Tied)
	fmt.Println(s.Amounts(p))
	for _, other := range s.Explanation.Alternatives {
		fmt.Println(other.Amounts(p))
	}
	// Unordered output:
	// unique: false tied: [0 1 2]
	// [0 1 0 0]
	// [0.5 0 0.5 0]
}
