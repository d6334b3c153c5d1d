package main

import (
	"context"
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/input"
)

// open opens FILE, which is standard input for "-". A file on disk stays open
// until the command's context ends, since Parquet is read as it is needed.
func (f *fileFlags) open(cmd *cobra.Command, path string, progress *progress) (*input.File, error) {
	ctx, source := cmd.Context(), cmd.InOrStdin()
	options := input.Options{
		MaxBytes: int64(f.maxSize),
		Encoding: f.encoding,
		Progress: func(fraction float64) { progress.show("%.0f%%", 100*fraction) },
	}
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = file.Close() }) // it was only read
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			return input.OpenAt(ctx, file, info.Size(), options)
		}
		source = file
	}
	// One byte past the limit shows that a stream is too large.
	data, err := io.ReadAll(io.LimitReader(source, min(options.MaxBytes, math.MaxInt64-1)+1))
	if err != nil {
		return nil, err
	}
	return input.Open(ctx, data, options)
}
