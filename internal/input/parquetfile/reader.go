package parquetfile

import (
	"errors"
	"io"
	"math"
	"math/bits"

	"github.com/parquet-go/parquet-go/format"
)

// Reader reads the cells of one column in order.
type Reader[T any] struct {
	pages   pages
	decoder decoder
	convert func(dst []T) error // from what the decoder holds
	null    T

	dictionary      []T
	dictionaryGroup int
	cells, unread   []T // of the page
	levels, indexes []uint32
}

// Numbers reads a column of the kind [Number]. A null is NaN.
func (f *File) Numbers(column int, spend Spend) *Reader[float64] {
	r := newReader(f, column, spend, math.NaN())
	r.convert = r.decoder.numbers
	return r
}

// Texts reads a column of any kind but [List] as valid UTF-8. A null is "".
func (f *File) Texts(column int, spend Spend) *Reader[string] {
	r := newReader(f, column, spend, "")
	r.convert = r.decoder.texts
	return r
}

func newReader[T any](f *File, column int, spend Spend, null T) *Reader[T] {
	return &Reader[T]{
		pages:   pages{file: f, column: column, spend: spend},
		decoder: decoder{valueType: f.Columns[column].valueType, spend: spend},
		null:    null,
	}
}

// Read fills dst with the next cells.
func (r *Reader[T]) Read(dst []T) (err error) {
	defer recoverAsError(&err)
	for len(dst) > 0 {
		if len(r.unread) == 0 {
			if err := r.readPage(); err != nil {
				return err
			}
		}
		n := copy(dst, r.unread)
		dst, r.unread = dst[n:], r.unread[n:]
	}
	return nil
}

func (r *Reader[T]) readPage() error {
	pg, err := r.pages.next()
	if err != nil {
		return err
	}
	if pg.isDictionary {
		r.dictionary, r.dictionaryGroup = resize(r.dictionary, pg.count), r.pages.nextGroup
		return r.decode(r.dictionary, pg)
	}
	r.cells = resize(r.cells, pg.count)
	present, defined := pg.count, r.pages.file.Columns[r.pages.column].defined
	if defined > 0 {
		r.levels = resize(r.levels, pg.count)
		if err := decodeRuns(r.levels, pg.levels, bits.Len32(defined)); err != nil {
			return err
		}
		for _, level := range r.levels {
			if level != defined {
				present--
			}
		}
	}
	if err := r.decode(r.cells[:present], pg); err != nil {
		return err
	}
	// The values lie at the front. Move each back to its row, the last first.
	for i := pg.count - 1; present <= i; i-- {
		if r.levels[i] == defined {
			present--
			r.cells[i] = r.cells[present]
		} else {
			r.cells[i] = r.null
		}
	}
	r.unread = r.cells
	return nil
}

func (r *Reader[T]) decode(dst []T, pg page) error {
	if len(dst) == 0 {
		return nil
	}
	if pg.encoding != format.PlainDictionary && pg.encoding != format.RLEDictionary { //nolint:staticcheck // files still have it
		if err := r.decoder.decode(pg.encoding, pg.data, len(dst)); err != nil {
			return err
		}
		return r.convert(dst)
	}
	if len(pg.data) == 0 {
		return io.ErrUnexpectedEOF
	}
	r.indexes = resize(r.indexes, len(dst))
	if err := decodeRuns(r.indexes, pg.data[1:], int(pg.data[0])); err != nil {
		return err
	}
	for i, index := range r.indexes {
		if int64(index) >= int64(len(r.dictionary)) || r.dictionaryGroup != r.pages.nextGroup {
			return errors.New("a cell is not in its dictionary")
		}
		dst[i] = r.dictionary[index]
	}
	return nil
}
