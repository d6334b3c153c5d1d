package main

import (
	"bytes"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func TestParquetFromDiskAndFromStandardInput(t *testing.T) {
	type item struct {
		Value  float64 `parquet:"value"`
		Weight int32   `parquet:"weight"`
	}
	var data bytes.Buffer
	if err := parquet.Write(&data, []item{{5, 4}, {9, 6}, {6, 4}}); err != nil {
		t.Fatal(err)
	}
	path := writeFile(t, "items", data.Bytes())
	flags := strings.Fields("--budget 10 --count 2 --output csv")
	want := succeed(t, "value,weight\n5,4\n9,6\n6,4\n", "solve - "+strings.Join(flags, " "))
	for _, file := range []string{path, "-"} {
		if got := knapwalk(t, data.String(), append([]string{"solve", file}, flags...)...); got.stdout != want {
			t.Errorf("%s gave %+v, want %q", file, got, want)
		}
	}
}
