package report

import (
	"cmp"
	"fmt"
	"io"
	"reflect"

	"github.com/parquet-go/parquet-go"
)

// parquetRecords keeps text as it is and numbers with every digit, since its cells have types.
type parquetRecords struct {
	w      *parquet.GenericWriter[any]
	fields []field
	row    parquet.Row
	err    error
}

var parquetTypes = [...]reflect.Type{
	textField: reflect.TypeFor[*string](), integerField: reflect.TypeFor[*int64](),
	numberField: reflect.TypeFor[*float64](), truthField: reflect.TypeFor[*bool](),
}

func newParquetRecords(w io.Writer, fields []field) *parquetRecords {
	// The schema is made from a struct, since a parquet.Group would sort the columns by name.
	columns := make([]reflect.StructField, len(fields))
	for i, f := range fields {
		columns[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: parquetTypes[f.kind], Tag: reflect.StructTag(fmt.Sprintf("parquet:%q", f.name))}
	}
	schema := parquet.NewSchema("knapwalk", parquet.SchemaOf(reflect.New(reflect.StructOf(columns)).Interface()))
	writer := parquet.NewGenericWriter[any](w, schema, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20))
	return &parquetRecords{w: writer, fields: fields, row: make(parquet.Row, len(fields))}
}

func (r *parquetRecords) add(cells ...cell) {
	for i, c := range cells {
		value, present := parquet.NullValue(), 1
		switch kind := r.fields[i].kind; {
		case c.isEmpty(kind):
			present = 0
		case kind == textField:
			value = parquet.ByteArrayValue([]byte(c.text))
		case kind == integerField:
			value = parquet.Int64Value(int64(c.number))
		case kind == truthField:
			value = parquet.BooleanValue(c.number != 0)
		default:
			value = parquet.DoubleValue(c.number)
		}
		r.row[i] = value.Level(0, present, i)
	}
	if r.err == nil {
		_, r.err = r.w.WriteRows([]parquet.Row{r.row})
	}
}

func (r *parquetRecords) close() error { return cmp.Or(r.err, r.w.Close()) }
