// Command whole times whole items beside CBC and HiGHS, and the grouped LP beside
// a sort. It prints the Markdown tables of docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

var (
	peerLimit = flag.Duration("limit", 10*time.Second, "time limit of each peer on each problem")
	python    = flag.String("python", "/usr/bin/python3", "a Python that has SciPy")
	only      = flag.String("only", "", "print only the table of `whole` items or of `groups`")
)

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

// A comparison collects the rows of the whole-item table.
type comparison struct {
	speedups []float64
	versions map[string]bool
}

func wholeItems() error {
	fmt.Println("| whole items | n | Knapwalk | CBC | HiGHS | faster peer ÷ Knapwalk |\n|---|--:|--:|--:|--:|--:|")
	c := comparison{versions: map[string]bool{}}
	for _, family := range append([]families.Family{families.Lineup}, families.Pisinger...) {
		sizes := []int{200, 2000, 10000}
		if family.Name == families.Lineup.Name {
			sizes = []int{150, 400, 1000}
		}
		for _, n := range sizes {
			if err := c.row(family.Name, family.New(n, 1)); err != nil {
				return fmt.Errorf("%s, n = %d: %w", family.Name, n, err)
			}
		}
	}
	logs := 0.0
	for _, speedup := range c.speedups {
		logs += math.Log(speedup)
	}
	delete(c.versions, "")
	fmt.Printf("\nGeometric mean %.0f×, least %.0f×; a time-out counts as %v. All proven optima agree. Peers: %s.\n\n",
		math.Exp(logs/float64(len(c.speedups))), slices.Min(c.speedups), *peerLimit, strings.Join(slices.Sorted(maps.Keys(c.versions)), ", "))
	return nil
}

func (c *comparison) row(name string, p solver.Problem) error {
	s, seconds, err := timeSolve(p)
	if err != nil {
		return err
	}
	cells, fastest, atLeast := "", math.Inf(1), "> "
	for _, peer := range []string{"cbc", "highs"} {
		run, err := runPeer(peer, p, *peerLimit)
		switch {
		case err != nil:
			return err
		case !run.Optimal:
			cells += " time-out |"
		case math.Abs(run.Objective-s.Objective) > 1e-8*math.Abs(s.Objective):
			return fmt.Errorf("%s finds %v, Knapwalk %v", peer, run.Objective, s.Objective)
		default:
			cells, atLeast = cells+" "+measure.Duration(run.Seconds)+" |", ""
		}
		fastest, c.versions[run.Version] = min(fastest, run.Seconds), true
	}
	c.speedups = append(c.speedups, fastest/seconds)
	fmt.Printf("| %s | %d | %s |%s %s%.0f× |\n", name, len(p.Values), measure.Duration(seconds), cells, atLeast, fastest/seconds)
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
