package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// solveCost is the mean cost of one Solve.
type solveCost struct{ seconds, bytesPerItem, allocations float64 }

// drawProblems returns several problems, and the more the smaller they are, so
// that neither one seed nor the branch predictor's memory decides a figure.
func drawProblems(family families.Family, n int) []solver.Problem {
	problems := make([]solver.Problem, max(3, 500_000/n))
	for i := range problems {
		problems[i] = family.New(n, *seed+uint64(i))
	}
	return problems
}

func costOfSolve(problems []solver.Problem, rounds int) solveCost {
	for _, p := range problems {
		if s := solve(p); s.Status == solver.Optimal || len(p.Values) > 100 {
			verifyOptimum(p, s)
		} else { // a hundred random items are now and then too heavy
			check(solver.Verify(p, s))
		}
	}
	all := func() {
		for _, p := range problems {
			solve(p)
		}
	}
	measure.WarmUp(all)
	calls := float64(len(problems))
	bytes, allocations := measure.Allocated(all)
	return solveCost{measure.Medians(rounds, all)[0] / calls, bytes / calls / float64(len(problems[0].Values)), allocations / calls}
}

// sizeRow is one size of uniform problem. Clp is not run on the largest.
type sizeRow struct {
	exponent  int
	ours, clp float64
}

func (r *results) measureSolve() {
	var rows []sizeRow
	var fresh string
	fmt.Print("\n| uniform, n | Solve | Clp | Clp ÷ Solve |\n|---|--:|--:|--:|\n")
	for exponent := 7; exponent >= 2; exponent-- {
		n := int(math.Pow10(exponent))
		problems := drawProblems(families.Uniform, n)
		if exponent >= 6 {
			fresh += fmt.Sprintf(" %s at n = %s;", measure.Duration(timeFirstCall(problems[0])), power(exponent))
		}
		cost, row := costOfSolve(problems, 15), sizeRow{exponent: exponent}
		row.ours = cost.seconds
		what := "Solve, uniform, n = " + power(exponent)
		if n <= large {
			row.clp = timeClp(problems[:3])
			fmt.Printf("| %s | %s | %s | %.0f |\n", power(exponent), measure.Duration(row.ours), measure.Duration(row.clp), row.clp/row.ours)
		}
		switch exponent {
		case 7:
			read := timeRead(problems)
			r.atMost(what, cost.seconds, cost.seconds/read, 2, " reads of "+measure.Duration(read))
			r.atMost(what, 0, cost.bytesPerItem, 4, " bytes an item")
		case 6:
			r.atLeast(what, cost.seconds, row.clp/row.ours, 700, " × Clp's speed")
			r.atMost(what, 0, cost.seconds/r.sort, 0.06, " sorts")
		case 4:
			r.atLeast(what, cost.seconds, row.clp/row.ours, 130, " × Clp's speed")
		case 3:
			r.atLeast(what, cost.seconds, row.clp/row.ours, 30, " × Clp's speed")
		case 2:
			r.atMost(what, cost.seconds, cost.seconds/measure.Sort(n), 2, " sorts")
			r.atMost(what, 0, math.Round(100*cost.allocations)/100, 4, " allocations") // the runtime makes a few of its own
		}
		rows = append(rows, row)
	}
	fmt.Printf("\nA first call on fresh memory takes%s.\n", strings.TrimSuffix(fresh, ";"))
	if *chartPath != "" {
		check(os.WriteFile(*chartPath, drawChart(rows), 0o644))
	}
}

// timeFirstCall returns the seconds of a Solve whose memory all comes fresh from the operating system.
func timeFirstCall(p solver.Problem) float64 {
	var seconds [3]float64
	for i := range seconds {
		debug.FreeOSMemory()
		seconds[i] = measure.Medians(1, func() { solve(p) })[0]
	}
	slices.Sort(seconds[:])
	return seconds[1]
}

func timeRead(problems []solver.Problem) float64 {
	return measure.Medians(15, func() {
		for _, p := range problems {
			if measure.Read(p.Values, p.Weights) <= 0 {
				log.Fatal("positive numbers have no positive sum")
			}
		}
	})[0] / float64(len(problems))
}

func power(exponent int) string {
	return "10" + string([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[exponent])
}

// timeClp returns Clp's mean seconds.
func timeClp(problems []solver.Problem) (seconds float64) {
	for _, p := range problems {
		seconds += must(measure.Clp(p, solve(p).Objective))
	}
	return seconds / float64(len(problems))
}
