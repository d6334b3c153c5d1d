package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"path"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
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
