package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
)

// source is one file of items, as it was when the run began.
type source struct {
	Path     string
	Size     int64
	Modified int64    // in nanoseconds, or 0 if the file system does not say
	Sums     []uint32 // a checksum of each piece, known from the first pass on
}

func stat(ctx context.Context, storage filesystem.Interface, path string) (s source, err error) {
	s.Path = path
	if s.Size, err = storage.Size(ctx, path); err != nil {
		return s, inStorage(err)
	}
	if clock, ok := storage.(filesystem.LastModifiedGetter); ok {
		modified, err := clock.LastModified(ctx, path)
		if err != nil {
			return s, inStorage(err)
		}
		s.Modified = modified.UnixNano()
	}
	return s, nil
}

// list returns the files that match, each once, by path. Like Hadoop's tools it
// leaves out what a wildcard matches among the markers and checksums that they write.
func list(ctx context.Context, patterns []string, say func(string)) (sources []source, _ error) {
	for _, pattern := range patterns {
		before := len(sources)
		err := withStorage(ctx, pattern, func(storage filesystem.Interface) error {
			paths, err := storage.List(ctx, pattern)
			if err != nil {
				return fmt.Errorf("%s: %w", pattern, err)
			}
			var hidden []string
			for _, p := range paths {
				if isHidden(p) && !isHidden(pattern) {
					hidden = append(hidden, p)
					continue
				}
				if info, err := os.Stat(p); err == nil && info.IsDir() {
					return fmt.Errorf("%s is a directory: give a pattern for its files, such as '%s'", p, path.Join(p, "*"))
				}
				s, err := stat(ctx, storage, p)
				if err != nil {
					return err
				}
				sources = append(sources, s)
			}
			if len(hidden) > 0 {
				say(fmt.Sprintf("left out %s whose name starts with _ or a dot, such as %s", counted(len(hidden), "file"), hidden[0]))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		if len(sources) == before {
			return nil, fmt.Errorf("no file matches %s", pattern)
		}
	}
	slices.SortFunc(sources, func(a, b source) int { return cmp.Compare(path.Clean(a.Path), path.Clean(b.Path)) })
	return slices.CompactFunc(sources, func(a, b source) bool { return path.Clean(a.Path) == path.Clean(b.Path) }), nil
}

func isHidden(file string) bool { return strings.IndexAny(path.Base(file), "_.") == 0 }
