package gate

import (
	"context"
	"runtime"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/encoding/gzip"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Bounds on what a connection holds outside the account of the work in flight.
const (
	// SmallRequest is the most bytes in a health or reflection request.
	SmallRequest  = 16 << 10
	maxStreams    = 1000     // on one connection; clients queue further calls
	maxHeaders    = 32 << 10 // bytes
	handshakeTime = 10 * time.Second
	pingAfter     = time.Minute // of silence, to find peers that have vanished
)

// workersPerProcessor goroutines are kept for calls. A fresh one spends longer
// growing its stack than a small problem takes to solve.
const workersPerProcessor = 32

func (g *Gate) grpcOptions() []grpc.ServerOption {
	return []grpc.ServerOption{
		grpc.ForceServerCodecV2(passEncoded{encoding.GetCodecV2(protocodec.Name)}),
		grpc.InTapHandle(g.tap),
		grpc.StreamInterceptor(func(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if info.IsClientStream {
				return g.intercept(service, s, info, handler)
			}
			return handler(service, s)
		}),
		grpc.NumStreamWorkers(uint32(workersPerProcessor * runtime.GOMAXPROCS(0))),
		grpc.MaxRecvMsgSize(SmallRequest),
		grpc.MaxConcurrentStreams(maxStreams),
		grpc.MaxHeaderListSize(maxHeaders),
		grpc.StaticStreamWindowSize(limits.Window),
		grpc.StaticConnWindowSize(8 * limits.Window),
		grpc.ConnectionTimeout(min(handshakeTime, g.guard.StallTimeout)),
		grpc.KeepaliveParams(keepalive.ServerParameters{MaxConnectionIdle: g.guard.IdleTimeout, Time: pingAfter}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}),
	}
}

type interruptKey struct{}

// tap lets a handler interrupt its reads, and puts a time limit on grpc-go's built-in services.
func (g *Gate) tap(ctx context.Context, info *tap.Info) (context.Context, error) {
	var cancel context.CancelFunc // also happens when the stream ends
	if name := info.FullMethodName; strings.HasPrefix(name, "/grpc.") && name != grpc_health_v1.Health_Watch_FullMethodName {
		ctx, cancel = context.WithTimeout(ctx, g.guard.MaxCallTime)
	} else {
		ctx, cancel = context.WithCancel(ctx)
	}
	return context.WithValue(ctx, interruptKey{}, cancel), nil
}

func (g *Gate) grpcHandler(m *method) grpc.StreamHandler {
	return func(_ any, s grpc.ServerStream) error {
		ctx := s.Context()
		raw, readable := grpc.ServerTransportStreamFromContext(ctx).(rawStream)
		interrupt, tapped := ctx.Value(interruptKey{}).(context.CancelFunc)
		if !readable || !tapped {
			return status.Error(codes.Internal, "a request's bytes are out of reach")
		}
		r := &request{protocol: "grpc", body: rawReader{raw}, interrupt: interrupt, enveloped: true, gzip: raw.RecvCompress() == gzip.Name}
		if r.gzip { // a compressed copy of an answer would escape the outbox
			if err := grpc.SetSendCompressor(ctx, encoding.Identity); err != nil {
				return err
			}
		}
		out := &outbox{guard: g.guard, stream: s, progress: make(chan struct{}, 1)}
		call, err := g.serve(ctx, m, r, out)
		out.close(call)
		if err != nil {
			s.SetTrailer(limits.RetryAdvice(err))
		}
		return err
	}
}

type rawReader struct{ rawStream }

func (r rawReader) Read(p []byte) (int, error) {
	pieces, err := r.rawStream.Read(len(p))
	defer pieces.Free()
	return pieces.CopyTo(p), err
}

// passEncoded lets through messages that are already encoded.
type passEncoded struct{ encoding.CodecV2 }

func (c passEncoded) Marshal(v any) (mem.BufferSlice, error) {
	if encoded, ok := v.(mem.BufferSlice); ok {
		return encoded, nil
	}
	return c.CodecV2.Marshal(v)
}
