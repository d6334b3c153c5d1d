package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs" // it connects only for a gs:// path
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
)

// storageError is a failure that the runner may get past by trying again.
type storageError struct{ error }

func (e storageError) Unwrap() error { return e.error }

// inStorage marks an error of a file system, unless it will last.
func inStorage(err error) error {
	if err == nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return err
	}
	return storageError{err}
}

// withStorage calls use with the file system of a path.
func withStorage(ctx context.Context, path string, use func(filesystem.Interface) error) error {
	storage, err := filesystem.New(ctx, path)
	if err != nil {
		return fmt.Errorf("%s: want a local path or one that starts with gs://", path)
	}
	defer storage.Close()
	return use(storage)
}

// withReaderAt opens a file. Beam reads an object store only from the start, and Parquet
// begins at the end, so such a file is first copied to the worker's disk.
func withReaderAt(ctx context.Context, storage filesystem.Interface, path string, use func(io.ReaderAt) error) error {
	stream, err := storage.OpenRead(ctx, path)
	if err != nil {
		return inStorage(err)
	}
	defer stream.Close()
	if r, ok := stream.(io.ReaderAt); ok {
		return use(r)
	}
	local, err := os.CreateTemp("", "knapwalk-beam-")
	if err != nil {
		return inStorage(err)
	}
	defer os.Remove(local.Name())
	defer local.Close()
	if _, err := io.Copy(local, stream); err != nil {
		return inStorage(err)
	}
	return use(local)
}

// writeWhole makes a file appear with all of its data or not at all, however many write it at once.
func writeWhole(ctx context.Context, storage filesystem.Interface, draft, path string, data []byte) error {
	draft += "-" + rand.Text()
	if err := filesystem.Write(ctx, storage, draft, data); err != nil {
		return err
	}
	return filesystem.Rename(ctx, storage, draft, path)
}

// save and load pass a value between this process and the workers.
func save(ctx context.Context, path string, value any) error {
	data, err := encode(value)
	if err != nil {
		return err
	}
	return withStorage(ctx, path, func(storage filesystem.Interface) error { return writeWhole(ctx, storage, path, path, data) })
}

func load(ctx context.Context, path string, value any) error {
	return withStorage(ctx, path, func(storage filesystem.Interface) error {
		r, err := storage.OpenRead(ctx, path)
		if err != nil {
			return err
		}
		defer r.Close()
		return gob.NewDecoder(r).Decode(value)
	})
}

func encode(value any) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}
