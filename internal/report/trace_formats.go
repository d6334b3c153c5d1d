package report

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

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

type traceJSON struct {
	w          io.Writer
	deltasOnly bool
}

func (t traceJSON) Pivot(e solver.Pivot) error {
	return writeJSON(t.w, wire.PivotToProto(e, !t.deltasOnly || e.Step == 0))
}

func (traceJSON) Finish(solver.Solution) error { return nil }

type traceCSV struct {
	out     csvWriter
	p       solver.Problem
	basis   basis
	started bool
}

func newTraceCSV(w io.Writer, p solver.Problem) *traceCSV {
	return &traceCSV{out: csvWriter{csv.NewWriter(w)}, p: p}
}

// start waits for a result, so that a refused problem prints nothing.
func (t *traceCSV) start() {
	if !t.started {
		t.out.record("step", "theta", "budget_used", "objective", "full_count", "from_item", "from_name", "from_amount",
			"to_item", "to_name", "to_amount", "fractional_item", "fractional_name", "fractional_amount")
	}
	t.started = true
}

func (t *traceCSV) Pivot(e solver.Pivot) error {
	t.start()
	t.basis.advance(t.p, e)
	cells := append(make([]string, 0, 14), strconv.Itoa(e.Step), rounded(e.Theta, csvDigits),
		roundedSum(e.BudgetUsed, t.basis.weightSize, csvDigits), roundedSum(e.Objective, t.basis.valueSize, csvDigits),
		strconv.Itoa(t.basis.fullCount))
	for _, x := range [...]solver.ItemAmount{e.From, e.To, e.Fractional} {
		number, name := itemCells(t.p, x.Item)
		amount := ""
		if x.Item != solver.NoItem {
			amount = rounded(x.Amount, csvDigits)
		}
		cells = append(cells, number, name, amount)
	}
	t.out.record(cells...)
	return t.out.Error()
}

func (t *traceCSV) Finish(solver.Solution) error {
	t.start()
	return t.out.Error()
}
