// This program solves and traces the paper's example on a running server.
//
//	go run ./examples/go [127.0.0.1:50051]
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/knapwalk/knapwalk/client"
	"github.com/knapwalk/knapwalk/solver"
)

func main() {
	address := "127.0.0.1:50051"
	if len(os.Args) > 1 {
		address = os.Args[1]
	}
	if err := run(address); err != nil {
		log.Fatal(err)
	}
}

func run(address string) error {
	c, err := client.New(address)
	if err != nil {
		return err
	}
	defer c.Close()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	p := solver.Problem{
		Values:  []float64{2, 8, 7, 10, 5, 11},
		Weights: []float64{2, 3, 5, 5, 6, 7},
		Budget:  9.5,
		Count:   solver.Exactly(1.6),
	}

	s, err := c.Solve(ctx, p)
	if err != nil {
		return err
	}
	if s.Status == solver.Infeasible {
		return fmt.Errorf("infeasible because of the %s", s.Cause)
	}
	fmt.Printf("objective %.2f, budget price %.2f\n", s.Objective, s.BudgetPrice)
	for j, amount := range s.Amounts(p) {
		if amount > 0 {
			fmt.Printf("take %.2f of item %d\n", amount, j)
		}
	}

	_, err = c.Trace(ctx, p, func(e solver.Pivot) error {
		fmt.Printf("step %d: weight %.2f, value %.2f, full %v\n", e.Step, e.BudgetUsed, e.Objective, e.Full())
		return nil
	})
	return err
}
