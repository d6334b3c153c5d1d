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
