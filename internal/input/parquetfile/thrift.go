package parquetfile

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

// maxList is above the most row groups that the format can number.
const maxList = 1 << 16

var errThrift = errors.New("a structure is too large or too deep")

// decodeThrift fills in v and returns the number of bytes that it took.
func decodeThrift(data []byte, v any) (int, error) {
	source, ok := new(thrift.CompactProtocol).NewReaderFromBytes(data).(thriftReader)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	err := thrift.NewDecoder(&guardedReader{thriftReader: source, size: len(data), open: []int32{1}}).Decode(v)
	for errors.Unwrap(err) != nil { // the path to the fault is in field numbers, and helps nobody
		err = errors.Unwrap(err)
	}
	return source.BytesRead(), err
}

// thriftReader has Discard, since without it the decoder loses its place when it passes over a string.
type thriftReader interface {
	thrift.Reader
	Discard(n int) (int, error)
}

// guardedReader keeps the decoder from allocating a list that the data cannot
// hold, and from recursing until the stack overflows.
type guardedReader struct {
	thriftReader
	size int
	open []int32 // at each depth, the structures that have yet to end
}

func (r *guardedReader) ReadField() (thrift.Field, error) {
	field, err := r.thriftReader.ReadField()
	top := len(r.open) - 1
	switch {
	case err != nil:
	case top < 0 || top > maxDepth || field.Type == thrift.SET || field.Type == thrift.MAP:
		err = errThrift
	case field.Type == thrift.STRUCT:
		r.open = append(r.open, 1)
	case field.Type == thrift.STOP:
		if r.open[top]--; r.open[top] == 0 {
			r.open = r.open[:top]
		}
	}
	return field, err
}

func (r *guardedReader) ReadList() (thrift.List, error) {
	list, err := r.thriftReader.ReadList()
	switch {
	case err != nil, list.Size == 0:
	case int(list.Size) > r.size-r.BytesRead():
		err = io.ErrUnexpectedEOF
	case list.Size > maxList, list.Type == thrift.LIST, list.Type == thrift.SET, list.Type == thrift.MAP:
		err = errThrift
	case list.Type == thrift.STRUCT:
		r.open = append(r.open, list.Size)
	}
	return list, err
}
