package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/knapwalk/knapwalk/solver"
)

func ExampleCurve() {
	curve, err := solver.NewCurve(context.Background(), solver.Problem{
		Values:  []float64{2, 8, 7, 10, 5, 11},
		Weights: []float64{2, 3, 5, 5, 6, 7},
		Count:   solver.Exactly(1.6),
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, budget := range []float64{3, 6.8, 9.5, 100} {
		if objective, price, feasible := curve.At(budget); feasible {
			fmt.Printf("budget %g: objective %.4g, price %.4g\n", budget, objective, price)
		} else {
			fmt.Printf("budget %g: needs at least %.4g\n", budget, curve.Vertices()[0].Budget)
		}
	}
	// Output:
	// budget 3: needs at least 3.8
	// budget 6.8: objective 14.8, price 0.75
	// budget 9.5: objective 16.75, price 0.5
	// budget 100: objective 17, price 0
}
