package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/families"
	"github.com/knapwalk/knapwalk/solver"
)

// traceFunc is solver.Trace, or a client's.
type traceFunc func(context.Context, solver.Problem, func(solver.Pivot) error, ...solver.Option) (solver.Solution, error)

func walkToEnd(trace traceFunc, p solver.Problem, options ...solver.Option) (s solver.Solution, pivots int) {
	s = must(trace(context.Background(), p, func(e solver.Pivot) error {
		pivots = e.Step
		return nil
	}, append(options, solver.ToEnd())...))
	return s, pivots
}

type traceCost struct{ seconds, bytesPerItem, perUnit float64 } // perUnit is seconds per (item + pivot)

func costOfTrace(p solver.Problem) (_ traceCost, pivots int) {
	var s solver.Solution
	walk := func() { s, pivots = walkToEnd(solver.Trace, p) }
	bytes, _ := measure.Allocated(walk)
	verifyCurveEnd(p, s)
	measure.WarmUp(walk)
	seconds := measure.Medians(max(3, 2*large/len(p.Values)), walk)[0]
	return traceCost{seconds, bytes / float64(len(p.Values)), seconds / float64(len(p.Values)+pivots)}, pivots
}

func (r *results) measureTrace() {
	const what = "Trace of the whole curve, uniform, n = 10⁶"
	p := families.Uniform.New(large, *seed)
	cost, _ := costOfTrace(p)
	r.atMost(what, cost.seconds, cost.seconds/r.sort, 6, " sorts")
	r.atMost(what, 0, cost.bytesPerItem, 150, " bytes an item")

	errSeen := errors.New("first event seen")
	first := measure.Medians(5, func() {
		if _, err := solver.Trace(context.Background(), p, func(solver.Pivot) error { return errSeen }); !errors.Is(err, errSeen) {
			log.Fatal("no first event: ", err)
		}
	})[0]
	r.atMost("Its first event", first, first/r.sort, 1, " sorts")

	small := families.Uniform.New(3000, *seed)
	var ours, listed solver.Solution
	times := measure.Medians(5,
		func() { ours, _ = walkToEnd(solver.Trace, small) },
		func() { listed, _ = walkToEnd(solver.Trace, small, solver.RatioList()) })
	verifyCurveEnd(small, ours)
	verifyCurveEnd(small, listed)
	r.atLeast("Trace, n = 3000", times[0], times[1]/times[0], 100, " × the ratio list's speed")
}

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

func (r *results) measureFamilies() {
	fmt.Fprint(&r.tables, "| family, n = 10⁶ | Solve | sorts | Trace | pivots | per item + pivot, ÷ uniform | time from 10⁵: Solve | Trace | memory from 10⁵: Solve | Trace |\n",
		"|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n")
	var uniform float64
	var solves, traces, time, memory worst
	for _, family := range append([]families.Family{families.Uniform}, families.Hard...) {
		problems, tenth := drawProblems(family, large), drawProblems(family, large/10)
		solved, solvedTenth := costOfSolve(problems, 5), costOfSolve(tenth, 9)
		traced, pivots := costOfTrace(problems[0])
		tracedTenth, _ := costOfTrace(tenth[0])
		if uniform == 0 {
			uniform = traced.perUnit
		}
		growth := [4]float64{
			solved.seconds / solvedTenth.seconds, traced.seconds / tracedTenth.seconds,
			10 * solved.bytesPerItem / solvedTenth.bytesPerItem, 10 * traced.bytesPerItem / tracedTenth.bytesPerItem,
		}
		solves.see(family.Name, solved.seconds/r.sort, solved.seconds)
		traces.see(family.Name, traced.perUnit/uniform, traced.seconds)
		time.see("Solve, "+family.Name, growth[0], 0)
		time.see("Trace, "+family.Name, growth[1], 0)
		memory.see(family.Name, max(growth[2], growth[3]), 0)
		fmt.Fprintf(&r.tables, "| %s | %s | %.2f | %s | %d | %.2f | %.1f× | %.1f× | %.1f× | %.1f× |\n", family.Name,
			measure.Duration(solved.seconds), solved.seconds/r.sort, measure.Duration(traced.seconds), pivots, traced.perUnit/uniform,
			growth[0], growth[1], growth[2], growth[3])
	}
	fmt.Fprintln(&r.tables)
	nLogN := math.Round(10 * math.Log(large) / math.Log(large/10))
	r.atMost("Solve, n = 10⁶, worst family ("+solves.name+")", solves.seconds, solves.figure, 1, " sorts")
	r.atMost("Trace, n = 10⁶, worst family ("+traces.name+")", traces.seconds, traces.figure, 5, " × uniform, per item + pivot")
	r.atMost("Time from n = 10⁵ to 10⁶, worst ("+time.name+")", 0, time.figure, nLogN, " ×")
	r.atMost("Memory from n = 10⁵ to 10⁶, worst ("+memory.name+")", 0, memory.figure, nLogN, " ×")
}
