package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/knapwalk/knapwalk/internal/report"
)

const (
	outputBufferSize = 64 << 10
	outputDelay      = 50 * time.Millisecond
)

// output buffers results, but only briefly, so that a slow trace shows each row
// as it comes. Unlike a bufio.Writer it never splits a write, so that an
// interrupted command leaves whole lines.
type output struct {
	mu      sync.Mutex
	w       io.Writer
	pending []byte
	err     error
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.pending) == 0 {
		time.AfterFunc(outputDelay, func() { _ = o.flush() }) // the next call returns the error
	}
	if o.pending = append(o.pending, p...); len(o.pending) >= outputBufferSize {
		o.flushLocked()
	}
	if o.err != nil {
		return 0, o.err
	}
	return len(p), nil
}

func (o *output) flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flushLocked()
	return o.err
}

func (o *output) flushLocked() {
	if o.err == nil && len(o.pending) > 0 {
		_, o.err = o.w.Write(o.pending)
	}
	o.pending = o.pending[:0]
}

// printNote tells the user something that is no part of the result.
func printNote(cmd *cobra.Command, note string) {
	cmd.PrintErrln("knapwalk:", report.Printable(note))
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// refuseTerminal keeps a binary format off the screen.
func refuseTerminal(cmd *cobra.Command, format report.Format) error {
	if format == report.Parquet && isTerminal(cmd.OutOrStdout()) {
		return usageErrorf("--output parquet is binary: send it to a file, with > FILE")
	}
	return nil
}
