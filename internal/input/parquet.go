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
