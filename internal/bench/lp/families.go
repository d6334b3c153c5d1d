package main

import (
	"flag"
	"fmt"
	"strings"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
)

var familyText = flag.String("family", "", "in the parts groups, curves, solves and traces, measure only the families whose names have this `text`")

func isChosen(family families.Family) bool { return strings.Contains(family.Name, *familyText) }

// worst remembers the greatest of some figures and whose it is.
type worst struct {
	figure, seconds float64
	name            string
}

func (w *worst) see(name string, figure, seconds float64) {
	if figure > w.figure {
		*w = worst{figure, seconds, name}
	}
}

// growth is the worst increase from n = 10⁵ to 10⁶.
type growth struct{ time, memory worst }

// see returns the table cells for one family.
func (g *growth) see(name string, time, bytesPerItem float64) string {
	g.time.see(name, time, 0)
	g.memory.see(name, 10*bytesPerItem, 0)
	return fmt.Sprintf(" %.1f× | %.1f× |", time, 10*bytesPerItem)
}

func (r *results) reportGrowth(what string, g *growth) {
	r.atMost(what+", time from n = 10⁵ to 10⁶, worst ("+g.time.name+")", 0, g.time.figure, 16, " ×")
	r.atMost(what+", memory from n = 10⁵ to 10⁶, worst ("+g.memory.name+")", 0, g.memory.figure, 16, " ×")
}

// plainFamilies has uniform first, whatever is chosen, since the others are compared with it.
func plainFamilies() []families.Family {
	chosen := []families.Family{families.Uniform}
	for _, family := range families.Hard {
		if isChosen(family) {
			chosen = append(chosen, family)
		}
	}
	return chosen
}

func (r *results) measureSolves() {
	fmt.Print("\n| family, n = 10⁶ | Solve | sorts | time from 10⁵ | memory from 10⁵ |\n|---|--:|--:|--:|--:|\n")
	var slowest worst
	var g growth
	for _, family := range plainFamilies() {
		cost, tenth := drawProblems(family, large).cost(5), drawProblems(family, large/10).cost(9)
		slowest.see(family.Name, cost.seconds/r.sort, cost.seconds)
		fmt.Printf("| %s | %s | %.2f |%s\n", family.Name, measure.Duration(cost.seconds), cost.seconds/r.sort,
			g.see(family.Name, cost.seconds/tenth.seconds, cost.bytesPerItem/tenth.bytesPerItem))
	}
	r.atMost("Solve, n = 10⁶, worst family ("+slowest.name+")", slowest.seconds, slowest.figure, 0.25, " sorts")
	r.reportGrowth("Solve", &g)
}

func (r *results) measureTraces() {
	fmt.Print("\n| family, n = 10⁶ | Trace | pivots | per item + pivot, ÷ uniform | time from 10⁵ | memory from 10⁵ |\n|---|--:|--:|--:|--:|--:|\n")
	var uniform float64
	var slowest worst
	var g growth
	for _, family := range plainFamilies() {
		costs := costsOfTrace(3, family.New(large, *seed), family.New(large/10, *seed))
		cost, tenth := costs[0], costs[1]
		perUnit := cost.seconds / float64(large+cost.pivots)
		if uniform == 0 {
			uniform = perUnit
		}
		slowest.see(family.Name, perUnit/uniform, cost.seconds)
		fmt.Printf("| %s | %s | %d | %.2f |%s\n", family.Name, measure.Duration(cost.seconds), cost.pivots, perUnit/uniform,
			g.see(family.Name, cost.seconds/tenth.seconds, cost.bytesPerItem/tenth.bytesPerItem))
	}
	r.atMost("Trace, n = 10⁶, worst family ("+slowest.name+")", slowest.seconds, slowest.figure, 5, " × uniform, per item + pivot")
	r.reportGrowth("Trace", &g)
}
