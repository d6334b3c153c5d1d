//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strconv"

	"github.com/parquet-go/parquet-go"
)

const rowsPerFile, offers = 1_000_000, 5

// kind is a kind of data. A fifth of its rows are chosen, or with groups at most one of 5.
type kind struct {
	item          func(rng *rand.Rand, place float64) (value, weight float64) // place runs from 0 to 1
	grouped, text bool
}

func uniform(rng *rand.Rand, _ float64) (value, weight float64) { return rng.Float64(), rng.Float64() }

var kinds = map[string]kind{
	"uniform": {item: uniform},
	"sorted":  {item: func(rng *rand.Rand, place float64) (_, _ float64) { return place, rng.Float64() }},
	"tied":    {item: func(rng *rand.Rand, _ float64) (_, _ float64) { return float64(rng.IntN(8)), float64(rng.IntN(8)) / 8 }},
	"grouped": {item: uniform, grouped: true},
	"csv":     {item: uniform, text: true},
}

func (k kind) flags(rows int) []string {
	chosen := float64(rows) / offers
	if k.grouped {
		return []string{"--budget", fmt.Sprint(0.2 * chosen), "--group", "customer", "--quota", "*=..1"}
	}
	return []string{"--budget", fmt.Sprint(0.3 * chosen), "--count", fmt.Sprint(chosen)}
}

type row struct {
	Name     string  `parquet:"name"`
	Customer int64   `parquet:"customer,delta"`
	Value    float64 `parquet:"value"`
	Weight   float64 `parquet:"weight"`
}

// write makes one of the files that hold this many rows in all.
func (k kind) write(path string, file, rows int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	add, finish := parquetWriter(f)
	if k.text {
		add, finish = csvWriter(f)
	}
	rng, batch := rand.New(rand.NewPCG(1, uint64(file))), make([]row, 0, 1<<12)
	for j, end := file*rowsPerFile, min((file+1)*rowsPerFile, rows); j < end && err == nil; j++ {
		value, weight := k.item(rng, float64(j)/float64(rows))
		if batch = append(batch, row{"i" + strconv.Itoa(j), int64(j / offers), value, weight}); len(batch) == cap(batch) || j == end-1 {
			err, batch = add(batch), batch[:0]
		}
	}
	return errors.Join(err, finish(), f.Close())
}

func parquetWriter(f io.Writer) (add func([]row) error, finish func() error) {
	w := parquet.NewGenericWriter[row](f, parquet.Compression(&parquet.Snappy))
	return func(rows []row) error {
		_, err := w.Write(rows)
		return err
	}, w.Close
}

func csvWriter(f io.Writer) (add func([]row) error, finish func() error) {
	w := bufio.NewWriter(f)
	fmt.Fprintln(w, "name,value,weight")
	return func(rows []row) error {
		for _, r := range rows {
			fmt.Fprintf(w, "%s,%.6f,%.6f\n", r.Name, r.Value, r.Weight)
		}
		return nil // Flush has the error
	}, w.Flush
}
