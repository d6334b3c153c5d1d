package input_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/input"
)

const benchmarkRows = 1_000_000

// BenchmarkMillionRows reports the reader's best time over that of encoding/csv
// with ParseFloat, which takes turns with it.
func BenchmarkMillionRows(b *testing.B) {
	for _, c := range []struct{ name, header, row string }{
		{"numbers", "value,weight", "%[2]v,%[3]v"},
		{"named", "name,value,weight", "item %d,%.2f,%.0f"},
		{"three-decimals", "value,weight", "%.3[2]f,%.3[3]f"},
		{"quoted", "name,team,value,weight", `"Tower, part %d","North",%.2f,%.0f`},
	} {
		b.Run(c.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			data := []byte(c.header + "\n")
			for i := range benchmarkRows {
				data = fmt.Appendf(data, c.row+"\n", i, 1+998*random.Float64(), 1+998*random.Float64())
			}
			best := func(least *time.Duration, read func() (*input.Table, error)) {
				runtime.GC()
				start := time.Now()
				table, err := read()
				if *least = min(*least, time.Since(start)); err != nil || len(table.Weights) != benchmarkRows {
					b.Fatal("rows were lost: ", err)
				}
			}
			ours, theirs := time.Hour, time.Hour
			for b.Loop() {
				best(&ours, func() (*input.Table, error) { return readWith(b.Context(), data, roomy, input.Selection{}) })
				best(&theirs, func() (*input.Table, error) { return readWithEncodingCSV(data) })
			}
			b.ReportMetric(float64(ours), "ns/op")
			b.ReportMetric(float64(ours)/float64(theirs), "x-encoding/csv")
		})
	}
}

// readWithEncodingCSV knows the layout and the size beforehand.
func readWithEncodingCSV(data []byte) (*input.Table, error) {
	r := csv.NewReader(bytes.NewReader(data))
	r.ReuseRecord = true
	if _, err := r.Read(); err != nil {
		return nil, err
	}
	t := &input.Table{Values: make([]float64, 0, benchmarkRows), Weights: make([]float64, 0, benchmarkRows)}
	if r.FieldsPerRecord > 2 {
		t.Names = make([]string, 0, benchmarkRows)
	}
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return t, nil
		} else if err != nil {
			return nil, err
		}
		value, valueErr := strconv.ParseFloat(cells[len(cells)-2], 64)
		weight, weightErr := strconv.ParseFloat(cells[len(cells)-1], 64)
		if valueErr != nil || weightErr != nil {
			return nil, errors.Join(valueErr, weightErr)
		}
		if t.Values, t.Weights = append(t.Values, value), append(t.Weights, weight); len(cells) > 2 {
			t.Names = append(t.Names, cells[0])
		}
	}
}
