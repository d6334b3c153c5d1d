// Command whole times whole items beside CBC and HiGHS, and the grouped LP beside
// a sort. It prints the Markdown tables of docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/bench/peers"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

var only = flag.String("only", "", "print only the table of `whole` items or of `groups`")

func main() {
	log.SetFlags(0)
	flag.Parse()
	tables := map[string][]func() error{"": {wholeItems, groupedLP}, "whole": {wholeItems}, "groups": {groupedLP}}[*only]
	if tables == nil {
		log.Fatalf("-only %s: want whole or groups", *only)
	}
	for _, table := range tables {
		if err := table(); err != nil {
			log.Fatal(err)
		}
	}
}

// timeSolve returns the verified optimum of p and the median time it takes.
func timeSolve(p solver.Problem) (s solver.Solution, seconds float64, err error) {
	seconds = measure.Medians(7, func() { s, err = solver.Solve(context.Background(), p) })[0]
	if err != nil {
		return s, 0, err
	}
	if s.Status != solver.Optimal {
		return s, 0, fmt.Errorf("the answer is %v", s.Status)
	}
	return s, seconds, solver.Verify(p, s)
}

func wholeItems() error {
	fmt.Println("| whole items | n | Knapwalk | CBC | HiGHS | faster peer ÷ Knapwalk |\n|---|--:|--:|--:|--:|--:|")
	var c peers.Comparison
	for _, family := range append([]families.Family{families.Lineup}, families.Pisinger...) {
		sizes := []int{200, 2000, 10000}
		if family.Name == families.Lineup.Name {
			sizes = []int{150, 400, 1000}
		}
		for _, n := range sizes {
			if err := row(&c, family.Name, family.New(n, 1)); err != nil {
				return fmt.Errorf("%s, n = %d: %w", family.Name, n, err)
			}
		}
	}
	fmt.Printf("\n%s\n\n", c.Summary())
	return nil
}

func row(c *peers.Comparison, name string, p solver.Problem) error {
	s, seconds, err := timeSolve(p)
	if err != nil {
		return err
	}
	cells, err := c.Cells(p, s.Objective, seconds)
	if err != nil {
		return err
	}
	fmt.Printf("| %s | %d | %s\n", name, len(p.Values), cells)
	return nil
}

func groupedLP() error {
	const n = 1_000_000
	fmt.Println("| grouped LP, 10⁶ items | groups | counts | time | sorts |\n|---|--:|---|--:|--:|")
	for _, family := range []families.Family{families.Uniform, families.Pisinger[2]} {
		base := family.New(n, 1)
		base.WholeItems, base.Budget = false, 50*n
		for _, groups := range []int{10, 100_000} {
			size := float64(n / groups)
			for _, counts := range []struct {
				name           string
				group, overall solver.Count
			}{
				{"exact", solver.Exactly(size / 5), solver.Count{}},
				{"ranges", solver.Between(size/10, size*2/5), solver.Count{}},
				{"ranges and an overall count", solver.Between(size/10, size*2/5), solver.Exactly(n/5 + 0.6)},
			} {
				base.Count = counts.overall
				s, seconds, err := timeSolve(families.InGroups(base, groups, counts.group))
				if err == nil && s.BudgetPrice == 0 {
					err = errors.New("the budget does not bind")
				}
				if err != nil {
					return fmt.Errorf("%s in %d groups: %w", family.Name, groups, err)
				}
				fmt.Printf("| %s | %d | %s | %s | %.1f |\n", family.Name, groups, counts.name, measure.Duration(seconds), seconds/measure.Sort(n))
			}
		}
	}
	fmt.Print("\nA sort is `slices.Sort` of 10⁶ random floats, timed beside each row.\n\n")
	return nil
}
