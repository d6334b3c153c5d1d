package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/cliflags"
	"github.com/knapwalk/knapwalk/internal/report"
	"github.com/knapwalk/knapwalk/solver"
)

// jobFlags are what solve and trace share.
type jobFlags struct {
	problem        problemFlags
	remote         remoteFlags
	method, output *cliflags.Choice
}

// register adds the flags, with any formats beyond the usual three.
func (f *jobFlags) register(cmd *cobra.Command, more ...report.Format) {
	f.problem.register(cmd)
	var formats []string
	for _, format := range append([]report.Format{report.Table, report.JSON, report.CSV}, more...) {
		formats = append(formats, string(format))
	}
	f.output = cliflags.AddChoice(cmd, "output", "format of the result", formats...)
	f.method = cliflags.AddChoice(cmd, "method", "algorithm; ratio-list is the paper's", "auto", "ratio-list")
	f.remote.addTo(cmd)
}

func (f *jobFlags) format() report.Format { return report.Format(f.output.String()) }

// refuseTerminal keeps a binary format off the screen.
func refuseTerminal(cmd *cobra.Command, format report.Format) error {
	if format == report.Parquet && isTerminal(cmd.OutOrStdout()) {
		return usageErrorf("--output parquet is binary: send it to a file, with > FILE")
	}
	return nil
}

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

// finish prints the notes on an answer, and turns it into the command's outcome.
func (f *jobFlags) finish(cmd *cobra.Command, a report.Answer) error {
	for _, note := range a.Notes(f.format()) {
		printNote(cmd, note)
	}
	if a.Solution.Status == solver.Infeasible {
		return errInfeasible
	}
	return nil
}
