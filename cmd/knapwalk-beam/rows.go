package main

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/report"
)

// rowWriter writes the chosen rows of one file as CSV.
type rowWriter struct {
	csv     *csv.Writer
	grouped bool
	row     []string
}

func newRowWriter(w io.Writer, grouped bool) *rowWriter {
	r := &rowWriter{csv: csv.NewWriter(w), grouped: grouped}
	r.write("row", "name", "amount", "group")
	return r
}

// write leaves its error to flush.
func (r *rowWriter) write(row, name, amount, group string) {
	if r.row = append(r.row[:0], row, name, amount); r.grouped {
		r.row = append(r.row, group)
	}
	_ = r.csv.Write(r.row)
}

// add writes the items that have an amount, and counts them.
func (r *rowWriter) add(t *input.Table, amounts []float64) (chosen int) {
	for j, x := range amounts {
		if x == 0 {
			continue
		}
		name, amount, group := "", "1", ""
		if t.Names != nil {
			name = report.CellText(t.Names[j])
		}
		if x != 1 {
			amount = strconv.FormatFloat(x, 'g', -1, 64)
		}
		if r.grouped {
			group = report.CellText(t.Groups[t.ItemGroups[j]])
		}
		r.write(strconv.Itoa(t.Row(j)), name, amount, group)
		chosen++
	}
	return chosen
}

func (r *rowWriter) flush() error {
	r.csv.Flush()
	return r.csv.Error()
}
