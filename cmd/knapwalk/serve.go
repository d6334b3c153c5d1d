package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/server"
)

func newServeCommand() *cobra.Command {
	var flags serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve gRPC, Connect, gRPC-Web and the page",
		Long: `Serve gRPC on one port, and Connect, gRPC-Web, /healthz, /metrics and the page on another.

Each flag is also a variable: --max-items is KNAPWALK_MAX_ITEMS. The log goes to
standard error. SIGTERM or Ctrl-C drains the server; a second one ends it at once.
SIGHUP reloads the certificates and tokens, and so does a change to their files.`,
		Example: `  knapwalk serve
  knapwalk serve --grpc-addr :50051 --http-addr :8080 \
      --tls-cert server.pem --tls-key server.key --token-file tokens.txt`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := bindEnv(cmd.Flags()); err != nil {
				return err
			}
			config, err := flags.serverConfig(cmd.Flags(), cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			context.AfterFunc(ctx, stop)
			return flags.serve(ctx, config)
		},
	}
	flags.register(cmd)
	return cmd
}

func (f *serveFlags) serve(ctx context.Context, config server.Config) error {
	hangUp := make(chan os.Signal, 1)
	signal.Notify(hangUp, syscall.SIGHUP)
	defer startTracing(ctx, &config)()
	s, err := server.New(config)
	if err != nil {
		return usageError{err}
	}
	go f.secrets.watch(ctx, hangUp, s)

	var listeners [2]net.Listener
	var addresses []any
	for i, port := range []struct{ name, addr string }{{"grpc", f.grpcAddr}, {"http", f.httpAddr}} {
		if port.addr == portOff {
			continue
		}
		if listeners[i], err = net.Listen("tcp", port.addr); err != nil {
			return fmt.Errorf("--%s-addr: %w", port.name, err)
		}
		defer listeners[i].Close()
		addresses = append(addresses, port.name+"_addr", listeners[i].Addr().String())
		warnIfExposed(config, listeners[i].Addr().(*net.TCPAddr))
	}

	// Without this the collector lets garbage grow as large as what calls hold.
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(config.Limits.MaxMemory + runtimeMemory)
	}
	// A heap of a few MiB is collected every few hundred small calls. This one, which is
	// never touched and so takes no memory itself, makes that ten times rarer.
	defer runtime.KeepAlive(make([]byte, heapFloor))
	config.Logger.With("version", version()).Info("listening", addresses...)
	err = s.Serve(ctx, listeners[0], listeners[1])
	config.Logger.Info("stopped")
	return err
}

const heapFloor = 32 << 20

// runtimeMemory is the allowance for connections and the Go runtime, beyond --max-memory.
const runtimeMemory = 128 << 20

func warnIfExposed(config server.Config, addr *net.TCPAddr) {
	if addr.IP.IsLoopback() {
		return
	}
	at := slog.String("addr", addr.String())
	switch hasTokens := len(config.Tokens) > 0; {
	case config.TLS == nil && !hasTokens:
		config.Logger.Warn("listening beyond loopback with neither TLS nor tokens: anyone who can reach this port can call; see --tls-cert and --token-file", at)
	case config.TLS == nil:
		config.Logger.Warn("listening beyond loopback without TLS: tokens cross the network in the clear; see --tls-cert", at)
	}
}
