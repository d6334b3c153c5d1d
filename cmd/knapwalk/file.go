package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/cliflags"
	"github.com/knapwalk/knapwalk/internal/report"
	"github.com/knapwalk/knapwalk/internal/rules"
)

const defaultMaxFileSize = 512 << 20

// fileFlags say how to open FILE.
type fileFlags struct {
	encoding string
	maxSize  cliflags.ByteSize
}

func (f *fileFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.encoding, "encoding", "", "`encoding` of text that is not Unicode (default windows-1252)")
	f.maxSize = defaultMaxFileSize
	cmd.Flags().Var(&f.maxSize, "max-file-size", "refuse a larger file, or one that unpacks to more")
}

// read applies a plan to the file.
func (f *fileFlags) read(cmd *cobra.Command, path string, plan *rules.Plan) (*rules.Model, error) {
	progress := startProgress(cmd, "reading")
	defer progress.stop()
	file, err := f.open(cmd, path, progress)
	if err != nil {
		return nil, err
	}
	for _, name := range cliflags.TableOnly {
		if file.IsProblem() && cmd.Flags().Changed(name) {
			return nil, usageErrorf("--%s is for tables, but this is Problem JSON", name)
		}
	}
	m, err := plan.Read(cmd.Context(), file)
	for i, note := range m.Notes {
		if note == file.EncodingNote() {
			m.Notes[i] += "; if names look wrong, give --encoding"
		}
	}
	return m, err
}

// inFile puts the file's name before an error, once.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", fileName(path), err)
}

func fileName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// printNote tells the user something that is no part of the result.
func printNote(cmd *cobra.Command, note string) {
	cmd.PrintErrln("knapwalk:", report.Printable(note))
}
