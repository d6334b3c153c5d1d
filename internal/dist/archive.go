package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// member is a file of an archive. It says nothing of the machine that built it.
type member struct {
	name string
	mode fs.FileMode
	date time.Time
	data []byte
}

// archive writes the files of a folder, under the folder's name, to path.
func archive(path string, write func(io.Writer, []member) error, folder string, date time.Time) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	var members []member
	for _, entry := range entries {
		m := member{name: filepath.Base(folder) + "/" + entry.Name(), mode: 0o755, date: date}
		if strings.HasSuffix(m.name, ".txt") {
			m.mode = 0o644
		}
		if m.data, err = os.ReadFile(filepath.Join(folder, entry.Name())); err != nil {
			return err
		}
		members = append(members, m)
	}
	var packed bytes.Buffer
	if err := write(&packed, members); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

func writeTarGz(w io.Writer, members []member) error {
	compressed := gzip.NewWriter(w)
	files := tar.NewWriter(compressed)
	for _, m := range members {
		err := files.WriteHeader(&tar.Header{Name: m.name, Mode: int64(m.mode), ModTime: m.date, Size: int64(len(m.data))})
		if err != nil {
			return err
		}
		if _, err := files.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(files.Close(), compressed.Close())
}

func writeZip(w io.Writer, members []member) error {
	files := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.name, Method: zip.Deflate, Modified: m.date}
		header.SetMode(m.mode)
		file, err := files.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return files.Close()
}
