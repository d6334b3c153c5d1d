package main

import (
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

func (f *jobFlags) options() []solver.Option {
	if f.method.String() == "ratio-list" {
		return []solver.Option{solver.RatioList()}
	}
	return nil
}

// finish prints the notes on an answer, and turns it into the command's outcome.
func (f *jobFlags) finish(cmd *cobra.Command, a report.Answer) error {
	for _, note := range a.Notes(f.format()) {
		printNote(cmd, note)
	}
	if a.Solution.Status == solver.Infeasible {
		return cliflags.ErrInfeasible
	}
	return nil
}
