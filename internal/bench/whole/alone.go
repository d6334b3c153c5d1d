package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// survey solves every skewed family at four sizes, and lists what a second does not prove.
func survey() error {
	var times []float64
	var open []string
	for i, family := range families.Skewed {
		for _, n := range []int{60, 100, 200, 500} {
			s, seconds, err := timeSolve(family.New(n, uint64(1000+i)), 1, solver.TimeLimit(time.Second))
			if err != nil {
				return fmt.Errorf("%s, n = %d: %w", family.Name, n, err)
			}
			if times = append(times, seconds); s.Status == solver.Feasible {
				open = append(open, fmt.Sprintf("| %s | %d | %.0e |\n", family.Name, n, s.Gap))
			}
		}
	}
	slices.Sort(times)
	fmt.Printf("Of %d skewed problems half take at most %s and nine in ten at most %s; %d are not proven in a second.\n\n",
		len(times), measure.Duration(times[len(times)/2]), measure.Duration(times[len(times)*9/10]), len(open))
	fmt.Printf("| not proven | n | gap |\n|---|--:|--:|\n%s\n", strings.Join(open, ""))
	return nil
}

func knapsack() error {
	const draws = 5
	fmt.Printf("| 0/1 knapsack | n | geometric mean of %d draws | slowest |\n|---|--:|--:|--:|\n", draws)
	for _, family := range append(families.AnyCount, families.NearLine) {
		n, logs, slowest := 10_000, 0.0, 0.0
		if family.Name == families.NearLine.Name {
			n = 100
		}
		for seed := range uint64(draws) {
			seconds, err := timeProof(family.New(n, seed), 3)
			if err != nil {
				return fmt.Errorf("%s: %w", family.Name, err)
			}
			logs, slowest = logs+math.Log(seconds), max(slowest, seconds)
		}
		fmt.Printf("| %s | %d | %s | %s |\n", family.Name, n, measure.Duration(math.Exp(logs/draws)), measure.Duration(slowest))
	}
	fmt.Println()
	return nil
}

func large() error {
	uniform := families.Uniform.New(4_000_000, 1)
	uniform.Count = solver.Exactly(1_000_000)
	fmt.Println("| whole items | gap limit | time | its LP | time ÷ (3 LPs + 1 sort) |\n|---|--:|--:|--:|--:|")
	type row struct {
		name string
		p    solver.Problem
		gap  float64
	}
	rows := []row{
		{"a quarter of 4·10⁶ uniform", uniform, 1e-6},
		{"at most one of 5, 10⁶ groups", families.Offers.Uniform.New(5_000_000, 1), 1e-6},
	}
	for _, family := range families.MultipleChoice {
		rows = append(rows, row{"one of 10, 10⁵ groups, " + family.Name, family.New(1_000_000, 1), 0})
	}
	for _, row := range rows {
		row.p.WholeItems = false
		lp, err := timeProof(row.p, 3)
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		row.p.WholeItems = true
		s, seconds, err := timeSolve(row.p, 3, solver.GapLimit(row.gap))
		if err == nil && s.Gap > row.gap {
			err = fmt.Errorf("the gap is %v", s.Gap)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", row.name, err)
		}
		fmt.Printf("| %s | %v | %s | %s | %.2f |\n",
			row.name, row.gap, measure.Duration(seconds), measure.Duration(lp), seconds/(3*lp+measure.Sort(1_000_000)))
	}
	fmt.Print("\nA sort is `slices.Sort` of 10⁶ random floats, timed beside each row.\n\n")
	return nil
}
