package main

import (
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/export"
	"github.com/knapwalk/knapwalk/solver"
)

var clpReport = regexp.MustCompile(`Optimal objective (\S+) - \d+ iterations time (\S+)`)

// timeClp returns the mean seconds of Clp's dual simplex, with presolve off and
// without reading the file. It checks each objective against ours.
func timeClp(problems []solver.Problem) float64 {
	dir := must(os.MkdirTemp("", "knapwalk-bench"))
	defer os.RemoveAll(dir)
	path, total := filepath.Join(dir, "problem.mps"), 0.0
	for _, p := range problems {
		file := must(os.Create(path))
		check(export.MPS(file, p))
		check(file.Close())
		total += timeClpOn(path, len(p.Values), solve(p).Objective)
	}
	return total / float64(len(problems))
}

// timeClpOn takes Clp's own timer where its steps of 10 ms are fine enough. A
// small problem is solved many times over from the slack basis, and the time of a
// run that does all that but solve is taken off.
func timeClpOn(path string, n int, objective float64) float64 {
	repeats := max(1, min(500_000/n, 500))
	solving, idle := []string{path, "-presolve", "off"}, []string{path, "-presolve", "off"}
	for range repeats {
		solving, idle = append(solving, "-allSlack", "-dualSimplex"), append(idle, "-allSlack")
	}
	var output []byte
	times := measure.Medians(1,
		func() { output = must(exec.Command("clp", append(solving, "-quit")...).Output()) },
		func() { must(exec.Command("clp", append(idle, "-quit")...).Output()) })
	reports := clpReport.FindAllSubmatch(output, -1)
	if len(reports) != repeats {
		log.Fatalf("Clp found no optimum:\n%s", output)
	}
	// The file minimises the negated values, and Clp prints ten digits.
	if found := -must(strconv.ParseFloat(string(reports[0][1]), 64)); math.Abs(found-objective) > 1e-8*objective {
		log.Fatalf("n = %d: Clp finds %v, Knapwalk %v", n, found, objective)
	}
	if repeats == 1 {
		return must(strconv.ParseFloat(string(reports[0][2]), 64))
	}
	return (times[0] - times[1]) / float64(repeats)
}
