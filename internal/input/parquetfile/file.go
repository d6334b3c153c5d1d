// Package parquetfile reads the flat columns of a Parquet file, one at a time.
//
// It takes the format's types, Thrift decoder and value encodings from parquet-go,
// but turns the pages itself: that library allocates whatever a length in the file
// asks for. Here every length is checked first, and room for it is asked of the caller.
package parquetfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go/format"
)

const (
	maxFooter  = 64 << 20
	maxColumns = 1 << 14
	maxDepth   = 32 // of the schema, and of Thrift's structures
)

// Kind says what a column holds.
type Kind int

// The kinds.
const (
	Text   Kind = iota // also true and false, and times of day
	Number             // integers, floats and decimals
	Date               // with or without a time
	List               // cannot be read
)

// File is an opened Parquet file.
type File struct {
	Columns []Column
	Rows    int64

	source io.ReaderAt
	size   int64
	groups []rowGroup
}

// Column is a leaf of the schema.
type Column struct {
	Name string // with those of the structures around it, as in "stats.points"
	Kind Kind
	Size float64 // of its pages, uncompressed, by the footer's account

	valueType
	defined uint32 // the definition level of a cell that is not null
}

// footer is the part of format.FileMetaData that a reader needs, at a tenth of the memory.
type footer struct {
	Schema    []format.SchemaElement `thrift:"2,required"`
	RowGroups []rowGroup             `thrift:"4,required"`
}

type rowGroup struct {
	Columns []struct {
		Chunk chunk `thrift:"3,required"`
	} `thrift:"1,required"`
	Rows int64 `thrift:"3,required"`
}

type chunk struct {
	Codec            format.CompressionCodec `thrift:"4,required"`
	UncompressedSize int64                   `thrift:"6,required"`
	DataOffset       int64                   `thrift:"9,required"`
	DictionaryOffset int64                   `thrift:"11,optional"`
}

// Open reads the footer.
func Open(source io.ReaderAt, size int64) (_ *File, err error) {
	defer recoverAsError(&err)
	f := &File{source: source, size: size}
	end, err := f.readAt(nil, size-8, 8)
	if err != nil || string(end[4:]) != "PAR1" {
		return nil, errors.New("it lacks its footer")
	}
	length := int64(binary.LittleEndian.Uint32(end))
	if length > maxFooter {
		return nil, fmt.Errorf("its footer is over %d MiB", maxFooter>>20)
	}
	data, err := f.readAt(nil, size-8-length, length)
	if err != nil {
		return nil, err
	}
	var meta footer
	if _, err := decodeThrift(data, &meta); err != nil {
		return nil, fmt.Errorf("footer: %w", err)
	}
	if len(meta.Schema) == 0 {
		return nil, errors.New("it has no schema")
	}
	if _, err := f.addColumns(meta.Schema[1:], meta.Schema[0].NumChildren.V, Column{}, 0); err != nil {
		return nil, err
	}
	f.groups = meta.RowGroups
	for _, group := range f.groups {
		if len(group.Columns) != len(f.Columns) || group.Rows < 0 || group.Rows > 1<<40 {
			return nil, errors.New("a row group does not fit the schema")
		}
		f.Rows += group.Rows
		for c := range f.Columns {
			f.Columns[c].Size += float64(max(0, group.Columns[c].Chunk.UncompressedSize))
		}
	}
	return f, nil
}

// addColumns adds the leaves below the next n elements, and returns the elements after them.
func (f *File) addColumns(elements []format.SchemaElement, n int32, parent Column, depth int) (_ []format.SchemaElement, err error) {
	for range n {
		if len(elements) == 0 || depth > maxDepth || len(f.Columns) == maxColumns {
			return nil, fmt.Errorf("its schema is cut short, too deep, or over %d columns wide", maxColumns)
		}
		e, c := &elements[0], parent
		elements, c.Name = elements[1:], parent.Name+strings.ToValidUTF8(e.Name, "\ufffd")
		if e.RepetitionType.V != format.Required {
			c.defined++
		}
		if e.RepetitionType.V == format.Repeated {
			c.Kind = List
		}
		if e.NumChildren.V > 0 || !e.Type.Valid {
			c.Name = fmt.Sprintf("%.100s.", c.Name)
			if elements, err = f.addColumns(elements, e.NumChildren.V, c, depth+1); err != nil {
				return nil, err
			}
			continue
		}
		if c.valueType = typeOf(e); c.Kind != List {
			c.Kind = c.kind()
		}
		f.Columns = append(f.Columns, c)
	}
	return elements, nil
}

// readAt reads into buffer, or a larger one.
func (f *File) readAt(buffer []byte, offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > f.size-offset {
		return nil, io.ErrUnexpectedEOF
	}
	buffer = resize(buffer, int(length))
	if n, err := f.source.ReadAt(buffer, offset); n < len(buffer) {
		return nil, err
	}
	return buffer, nil
}

// resize returns a list of n entries with any content.
func resize[T any](list []T, n int) []T {
	if cap(list) < n {
		return make([]T, n, n+n/8)
	}
	return list[:n]
}

// recoverAsError catches a decoder that has run off the end of malformed data.
func recoverAsError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("malformed data: %v", cause)
	}
}
