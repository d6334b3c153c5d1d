package main

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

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
			name = cellText(t.Names[j])
		}
		if x != 1 {
			amount = strconv.FormatFloat(x, 'g', -1, 64)
		}
		if r.grouped {
			group = cellText(t.Groups[t.ItemGroups[j]])
		}
		r.write(strconv.Itoa(t.Row(j)), name, amount, group)
		chosen++
	}
	return chosen
}

// cellText spares the commonest IDs the regular expressions of [report.CellText], which leaves them as they are.
func cellText(text string) string {
	if 0 < len(text) && len(text) <= 11 && text[0] != '0' && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' }) {
		return text
	}
	return report.CellText(text)
}

func (r *rowWriter) flush() error {
	r.csv.Flush()
	return r.csv.Error()
}
