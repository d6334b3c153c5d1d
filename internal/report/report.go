// Package report prints solutions and traces as a table, JSON or CSV.
//
// JSON is the schema's own, with items numbered from 0 and every digit kept.
// Tables and CSV are for people and spreadsheets, and number items from 1.
// Output comes in whole lines, so a writer may flush between any two writes.
package report

import (
	"io"

	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// Format is a way to print.
type Format string

// The formats.
const (
	Table Format = "table"
	JSON  Format = "json"
	CSV   Format = "csv"
)

// Solution prints s, the answer to p.
func Solution(w io.Writer, format Format, p solver.Problem, s solver.Solution) error {
	switch format {
	case JSON:
		return writeJSON(w, wire.SolutionToProto(p, s, true))
	case CSV:
		return solutionCSV(w, p, s)
	}
	return solutionTable(w, p, s)
}

// A Trace prints a walk as it goes.
type Trace interface {
	// Pivot prints the next event; it is a callback for solver.Trace.
	Pivot(solver.Pivot) error
	// Finish prints what follows the last event.
	Finish(solver.Solution) error
}

// TraceOptions say how a walk was asked for.
type TraceOptions struct {
	ToEnd      bool // the budget plays no part
	DeltasOnly bool // JSON lists J in step 0 alone
}

// NewTrace returns a printer for the walk of p.
func NewTrace(w io.Writer, format Format, p solver.Problem, options TraceOptions) Trace {
	switch format {
	case JSON:
		return traceJSON{w, options.DeltasOnly}
	case CSV:
		return newTraceCSV(w, p)
	}
	return &traceTable{out: printer{w: w}, p: p, toEnd: options.ToEnd}
}
