package input

import (
	"context"
	"io"
	"slices"

	"github.com/knapwalk/knapwalk/internal/input/parquetfile"
)

func (f *File) openParquet(r io.ReaderAt, size int64) (err error) {
	if f.parquet, err = parquetfile.Open(r, size); err != nil {
		return damaged(context.Background(), "Parquet file", err)
	}
	var headers []string
	var numeric []bool
	for _, c := range f.parquet.Columns {
		headers, numeric = append(headers, c.Name), append(numeric, c.Kind == parquetfile.Number)
	}
	f.sheets = []*sheet{declaredSheet("", headers)}
	f.sheets[0].numeric = numeric
	return nil
}

// parquetRoom returns what the chosen columns may unpack to, going by the footer.
func (f *File) parquetRoom(p *placement) int64 {
	room := float64(1 << 20)
	for _, c := range slices.Concat(p.column[:], p.numbersAt, p.textsAt, p.excludeBy) {
		if c < 0 {
			continue
		}
		perRow := 64.0 // a number may be read as text
		if f.parquet.Columns[c].Kind != parquetfile.Number {
			perRow = 256
		}
		room += 2*f.parquet.Columns[c].Size + perRow*float64(f.parquet.Rows)
	}
	return int64(min(room, 1<<62))
}

// Pieces reads a table a piece at a time, and judges each as if it were all.
// A Parquet file comes in pieces of at most the given number of rows, each within
// Options.MaxBytes, and any other in one. A piece may be left without items.
func (f *File) Pieces(ctx context.Context, sel Selection, rows int, visit func(*Table) error) error {
	place, err := f.locate(ctx, sel)
	if err != nil {
		return err
	}
	finish := func(t *tableReader, err error) error {
		var table *Table
		if err == nil {
			table, err = t.finish()
		}
		if err != nil {
			return place.owns(err)
		}
		return visit(table)
	}
	if f.parquet == nil {
		return finish(f.readRows(ctx, place, sel))
	}
	if sel.SkipNames {
		place.column[roleName] = -1
	}
	r := f.newColumnReader(ctx, place, sel)
	for err == nil && r.done < f.parquet.Rows {
		err = finish(r.read(min(int64(max(rows, 1)), f.parquet.Rows-r.done)))
	}
	return err
}
