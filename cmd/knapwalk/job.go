package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/report"
	"github.com/knapwalk/knapwalk/solver"
)

// jobFlags are what solve and trace share.
type jobFlags struct {
	problem        problemFlags
	remote         remoteFlags
	method, output *choiceFlag
}

func (f *jobFlags) register(cmd *cobra.Command) {
	f.problem.register(cmd)
	f.output = addChoiceFlag(cmd, "output", "format of the result", string(report.Table), string(report.JSON), string(report.CSV))
	f.method = addChoiceFlag(cmd, "method", "algorithm; ratio-list is the paper's", "auto", "ratio-list")
	f.remote.register(cmd.Flags())
}

func (f *jobFlags) format() report.Format { return report.Format(f.output.String()) }

func (f *jobFlags) options() []solver.Option {
	if f.method.String() == "ratio-list" {
		return []solver.Option{solver.RatioList()}
	}
	return nil
}

// engine does the work, in this process or on a server.
type engine interface {
	Solve(context.Context, solver.Problem, ...solver.Option) (solver.Solution, error)
	Trace(context.Context, solver.Problem, func(solver.Pivot) error, ...solver.Option) (solver.Solution, error)
	Close() error
}

func (f *jobFlags) engine() (engine, error) {
	switch c, err := f.remote.dial(); {
	case err != nil:
		return nil, err
	case c != nil:
		return c, nil
	}
	return inProcess{}, nil
}

type inProcess struct{}

func (inProcess) Solve(ctx context.Context, p solver.Problem, options ...solver.Option) (solver.Solution, error) {
	return solver.Solve(ctx, p, options...)
}

func (inProcess) Trace(ctx context.Context, p solver.Problem, visit func(solver.Pivot) error, options ...solver.Option) (solver.Solution, error) {
	return solver.Trace(ctx, p, visit, options...)
}

func (inProcess) Close() error { return nil }

// conclude turns a printed answer into the command's outcome. A table has its
// verdict; beside JSON and CSV, one that needs attention goes to stderr.
func (f *jobFlags) conclude(cmd *cobra.Command, p solver.Problem, s solver.Solution) error {
	if s.Status != solver.Optimal && f.format() != report.Table {
		printNote(cmd, report.Verdict(p, s))
	}
	if s.Status == solver.Infeasible {
		return errInfeasible
	}
	return nil
}
