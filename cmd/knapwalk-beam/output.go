package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/csv"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/report"
)

// output is the directory of --out, with a slash at its end. Until the proof is
// complete it holds only temporary files, and the marker comes last of all.
type output struct{ Dir string }

const temporary, marker = "_temporary-", "_SUCCESS"

// draft returns a name that no other attempt or run has.
func (o output) draft() string { return o.Dir + temporary + rand.Text() }

// checkEmpty allows only what an unfinished run may have left.
func (o output) checkEmpty(ctx context.Context) error {
	return withStorage(ctx, o.Dir, func(storage filesystem.Interface) error {
		files, err := storage.List(ctx, o.Dir+"*")
		for _, file := range files {
			if !strings.HasPrefix(path.Base(file), temporary) {
				return fmt.Errorf("--out must be new or empty, but there is %s", file)
			}
		}
		return err
	})
}

// publish gives the drafts their names, and then writes the answer as the marker.
func (o output) publish(ctx context.Context, sources []source, files []fileFindings, answer []byte) error {
	return withStorage(ctx, o.Dir, func(storage filesystem.Interface) error {
		for _, f := range files {
			name := fmt.Sprintf("%s%05d-%s.csv", o.Dir, f.File, strings.TrimSuffix(path.Base(sources[f.File].Path), ".csv"))
			if err := filesystem.Rename(ctx, storage, f.Draft, name); err != nil {
				return err
			}
		}
		return writeWhole(ctx, storage, o.draft(), o.Dir+marker, answer)
	})
}

// sweep removes the temporary files, also those of failed attempts and earlier runs.
func (o output) sweep(ctx context.Context) error {
	return withStorage(ctx, o.Dir, func(storage filesystem.Interface) error {
		files, err := storage.List(ctx, o.Dir+temporary+"*")
		if remover, ok := storage.(filesystem.Remover); ok {
			for _, file := range files {
				err = cmp.Or(err, remover.Remove(ctx, file))
			}
		}
		return err
	})
}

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
