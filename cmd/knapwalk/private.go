package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/cliflags"
	"github.com/knapwalk/knapwalk/server"
)

// newPrivateCommand is the server that the Python package starts for itself.
// It is hidden because the two ship together and may change together.
func newPrivateCommand() *cobra.Command {
	memory := server.DefaultLimits().MaxMemory
	cmd := &cobra.Command{
		Use:    "private",
		Short:  "Print the path of a socket that only this user can reach, and serve HTTP there until standard input ends",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			go func() {
				// The system closes the pipe however the parent ends.
				_, _ = io.Copy(io.Discard, cmd.InOrStdin())
				stop()
			}()
			return servePrivately(ctx, cmd, memory)
		},
	}
	cmd.Flags().Var((*cliflags.ByteSize)(&memory), "max-memory", "memory for all the work in flight")
	return cmd
}

func servePrivately(ctx context.Context, cmd *cobra.Command, memory int64) error {
	s, err := server.New(server.Config{
		Limits:       privateLimits(memory),
		Logger:       slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelError})),
		DrainTimeout: time.Millisecond, // nobody is left to read an answer
	})
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp(socketParent(), "knapwalk-") // mode 0700
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	listener, err := net.Listen("unix", filepath.Join(folder, "socket"))
	if err != nil {
		return err
	}
	defer listener.Close()
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memory + runtimeMemory)
	}
	// A parent that has just died must not leave the folder behind.
	signal.Ignore(syscall.SIGPIPE)
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), listener.Addr()); err != nil {
		return err
	}
	return s.Serve(ctx, nil, listener)
}

// privateLimits bounds memory alone, since the one caller has nobody to be kept from.
func privateLimits(memory int64) server.Limits {
	const forever = 365 * 24 * time.Hour
	return server.Limits{
		MaxMessageSize:  math.MaxInt32, // protobuf's own limit
		MaxItems:        math.MaxInt32,
		MaxGroups:       math.MaxInt32,
		MaxBatch:        math.MaxInt32,
		MaxConnections:  math.MaxInt32,
		MaxMemory:       memory,
		MaxSearchMemory: memory / 2,
		MaxCallTime:     forever,
		MaxTraceTime:    forever,
		StallTimeout:    forever,
		QueueTimeout:    time.Minute, // a paused Trace of the same caller may be what holds the memory
	}
}

// socketParent is the temporary folder, unless a socket's path in it would not fit macOS's 104 bytes.
func socketParent() string {
	if folder := os.TempDir(); len(folder) <= 104-len("/knapwalk-4294967295/socket\x00") {
		return folder
	}
	return "/tmp"
}
