package main

import (
	"bytes"
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/input"
)

// open opens FILE, which is standard input for "-".
func (f *fileFlags) open(cmd *cobra.Command, path string, progress *progress) (*input.File, error) {
	data, err := readBytes(cmd, path, int64(f.maxSize))
	if err != nil {
		return nil, err
	}
	return input.Open(cmd.Context(), data, input.Options{
		MaxBytes: int64(f.maxSize),
		Encoding: f.encoding,
		Progress: func(fraction float64) { progress.show("%.0f%%", 100*fraction) },
	})
}

// readBytes reads at most one byte past the limit, and none of a file that is known to pass it.
func readBytes(cmd *cobra.Command, path string, limit int64) ([]byte, error) {
	var data bytes.Buffer
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	if file, ok := source.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if err := input.CheckSize(info.Size(), limit); err != nil {
				return nil, err
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	_, err := data.ReadFrom(io.LimitReader(source, min(limit, math.MaxInt64-1)+1))
	return data.Bytes(), err
}
