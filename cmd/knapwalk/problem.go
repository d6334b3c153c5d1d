package main

import (
	"errors"

	"github.com/spf13/cobra"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

const fileHelp = `FILE is a Problem in JSON, a table (CSV, TSV or .xlsx), or - for standard input.
Flags override the file. A table needs --budget and a count; --min-count 0 allows
any number of items.`

// problemFlags make a problem from a file and the flags that override it.
type problemFlags struct {
	file                      fileFlags
	budget                    numberFlag
	count, minCount, maxCount numberFlag
	minimize, whole           bool
	quotas                    quotaFlags
}

func (f *problemFlags) register(cmd *cobra.Command) {
	cmd.Args = oneFile
	flags := cmd.Flags()
	flags.SortFlags = false
	f.budget.signed = true
	flags.Var(&f.budget, "budget", "most that the choice may weigh")
	flags.Var(&f.count, "count", "total amount to choose, exactly")
	flags.Var(&f.minCount, "min-count", "least total amount to choose")
	flags.Var(&f.maxCount, "max-count", "greatest total amount to choose")
	flags.BoolVar(&f.minimize, "minimize", false, "seek the least total value instead of the greatest")
	flags.BoolVar(&f.whole, "whole", false, "take whole items only")
	flags.Var(&f.quotas, "quota", "count of one group, or a range as NAME=LO..HI; repeat it; the name * is every other group")
	f.file.register(cmd)
}

func oneFile(_ *cobra.Command, args []string) error {
	switch len(args) {
	case 0:
		return errors.New("name a FILE, or - for standard input")
	case 1:
		return nil
	}
	return usageErrorf("want one FILE but got %q: does a name with spaces need quotes?", args)
}

// load returns a valid problem, and the same as a message. Only the message
// shows that a budget is absent, which it may be if budgetOptional.
func (f *problemFlags) load(cmd *cobra.Command, path string, budgetOptional bool) (solver.Problem, *pb.Problem, error) {
	lo, hi := f.minCount.value, f.maxCount.value
	if f.count.value != nil && (lo != nil || hi != nil) {
		return solver.Problem{}, nil, usageErrorf("give --count, or --min-count and --max-count, but not both")
	}
	if lo != nil && hi != nil && *lo > *hi {
		return solver.Problem{}, nil, usageErrorf("--min-count %v is above --max-count %v", *lo, *hi)
	}
	m, isTable, err := f.file.read(cmd, path)
	if err != nil {
		return solver.Problem{}, nil, err
	}
	f.override(cmd, m)
	if err := f.quotas.apply(m.GetGroups()); err != nil {
		return solver.Problem{}, nil, err
	}
	if err := checkComplete(m, budgetOptional); err != nil {
		if isTable {
			return solver.Problem{}, nil, usageError{err}
		}
		return solver.Problem{}, nil, inFile(path, err)
	}
	p, err := wire.ProblemFromProto(m, budgetOptional)
	if err == nil {
		err = p.Validate()
	}
	return p, m, inFile(path, err)
}

// override applies the flags. An exact count and a range replace each other.
func (f *problemFlags) override(cmd *cobra.Command, m *pb.Problem) {
	if f.budget.value != nil {
		m.Budget = f.budget.value
	}
	if f.count.value != nil {
		m.Count, m.MinCount, m.MaxCount = f.count.value, nil, nil
	}
	if f.minCount.value != nil {
		m.Count, m.MinCount = nil, f.minCount.value
	}
	if f.maxCount.value != nil {
		m.Count, m.MaxCount = nil, f.maxCount.value
	}
	if cmd.Flags().Changed("minimize") {
		m.Minimize = f.minimize
	}
	if cmd.Flags().Changed("whole") {
		m.WholeItems = f.whole
	}
}

// checkComplete names the flags for what is still missing.
func checkComplete(m *pb.Problem, budgetOptional bool) error {
	const countFlags = "--count, or --min-count and --max-count (--min-count 0 allows any number)"
	noBudget := m.Budget == nil && !budgetOptional
	noCount := m.Count == nil && m.MinCount == nil && m.MaxCount == nil && len(m.GetGroups()) == 0
	switch {
	case len(m.GetValues()) == 0: // the solver names this greater fault
	case noBudget && noCount:
		return errors.New("the budget and the count are missing: give --budget, and " + countFlags)
	case noBudget:
		return errors.New("the budget is missing: give --budget")
	case noCount:
		return errors.New("the count is missing: give " + countFlags)
	}
	return nil
}
