package measure

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/knapwalk/knapwalk/internal/export"
	"github.com/knapwalk/knapwalk/solver"
)

var clpReport = regexp.MustCompile(`Optimal objective (\S+) - \d+ iterations time (\S+)`)

// Clp returns the seconds of Clp's dual simplex on p, with presolve off and without
// reading the file. It fails unless Clp finds the given objective.
//
// It takes Clp's own timer where its steps of 10 ms are fine enough. A small
// problem is solved many times over from the slack basis, and the time of a run
// that does all that but solve is taken off.
func Clp(p solver.Problem, objective float64) (float64, error) {
	dir, err := os.MkdirTemp("", "knapwalk-bench")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "problem.mps")
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	if err := errors.Join(export.MPS(file, p), file.Close()); err != nil {
		return 0, err
	}
	repeats := max(1, min(500_000/len(p.Values), 500))
	solving, idle := []string{path, "-presolve", "off"}, []string{path, "-presolve", "off"}
	for range repeats {
		solving, idle = append(solving, "-allSlack", "-dualSimplex"), append(idle, "-allSlack")
	}
	var output []byte
	run := func(arguments []string) float64 {
		return Medians(1, func() { output, err = exec.Command("clp", append(arguments, "-quit")...).Output() })[0]
	}
	seconds := run(solving)
	if err != nil {
		return 0, err
	}
	reports := clpReport.FindAllSubmatch(output, -1)
	if len(reports) != repeats {
		return 0, fmt.Errorf("no optimum from Clp:\n%s", output)
	}
	found, err := strconv.ParseFloat(string(reports[0][1]), 64)
	if !p.Minimize {
		found = -found // the file minimises the negated values
	}
	if err != nil || math.Abs(found-objective) > 1e-8*math.Abs(objective) { // Clp prints ten digits
		return 0, fmt.Errorf("n = %d: Clp finds %s, Knapwalk %v", len(p.Values), reports[0][1], objective)
	}
	if repeats == 1 {
		return strconv.ParseFloat(string(reports[0][2]), 64)
	}
	seconds -= run(idle)
	return seconds / float64(repeats), err
}
