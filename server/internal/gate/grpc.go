package gate

import (
	"context"
	"crypto/tls"
	"net"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/encoding/gzip"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"
)

// Bounds on what a connection holds outside the account of the work in flight.
const (
	maxStreams    = 1000     // on one connection; clients queue further calls
	maxHeaders    = 32 << 10 // bytes
	streamWindow  = 2 << 20  // bytes that a caller may send ahead of the reading
	smallRequest  = 16 << 10 // bytes of a health or reflection request
	handshakeTime = 10 * time.Second
	pingAfter     = time.Minute // of silence, to find peers that have vanished
)

func (g *Gate) grpcOptions(tlsConfig *tls.Config) []grpc.ServerOption {
	security := insecure.NewCredentials()
	if tlsConfig != nil {
		security = credentials.NewTLS(tlsConfig)
	}
	return []grpc.ServerOption{
		grpc.Creds(keepConn{security}),
		grpc.ForceServerCodecV2(passEncoded{encoding.GetCodecV2(protocodec.Name)}),
		grpc.InTapHandle(g.tap),
		grpc.StreamInterceptor(func(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if info.IsClientStream {
				return g.intercept(service, s, info, handler)
			}
			return handler(service, s)
		}),
		grpc.MaxRecvMsgSize(smallRequest),
		grpc.MaxConcurrentStreams(maxStreams),
		grpc.MaxHeaderListSize(maxHeaders),
		grpc.StaticStreamWindowSize(streamWindow),
		grpc.StaticConnWindowSize(8 * streamWindow),
		grpc.ConnectionTimeout(min(handshakeTime, g.guard.StallTimeout)),
		grpc.KeepaliveParams(keepalive.ServerParameters{MaxConnectionIdle: g.guard.IdleTimeout, Time: pingAfter}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}),
	}
}

type interruptKey struct{}

// tap supplies the context that the transport's own reads wait on. That lets a
// handler interrupt them, and puts a time limit on grpc-go's built-in services.
func (g *Gate) tap(ctx context.Context, info *tap.Info) (context.Context, error) {
	var cancel context.CancelFunc // also happens when the stream ends
	if name := info.FullMethodName; strings.HasPrefix(name, "/grpc.") && name != grpc_health_v1.Health_Watch_FullMethodName {
		ctx, cancel = context.WithTimeout(ctx, g.guard.MaxCallTime)
	} else {
		ctx, cancel = context.WithCancel(ctx)
	}
	return context.WithValue(ctx, interruptKey{}, cancel), nil
}

// rawStream is the part of grpc-go's transport stream that yields a request's bytes.
// RecvMsg will not do: it reads and decompresses a whole message before its size can
// be seen, and answers with errors of its own. grpc-go does not promise these
// methods, but every test of this port depends on them.
type rawStream interface {
	Read(n int) (mem.BufferSlice, error)
	RecvCompress() string
}

type rawReader struct{ rawStream }

func (r rawReader) Read(p []byte) (int, error) {
	pieces, err := r.rawStream.Read(len(p))
	defer pieces.Free()
	return pieces.CopyTo(p), err
}

func (g *Gate) grpcHandler(m *method) grpc.StreamHandler {
	return func(_ any, s grpc.ServerStream) error {
		ctx := s.Context()
		raw, ok := grpc.ServerTransportStreamFromContext(ctx).(rawStream)
		if !ok {
			return status.Errorf(codes.Internal, "this server cannot read requests with grpc-go %s", grpc.Version)
		}
		r := &request{
			protocol:  "grpc",
			body:      rawReader{raw},
			interrupt: ctx.Value(interruptKey{}).(context.CancelFunc),
			enveloped: true,
			gzip:      raw.RecvCompress() == gzip.Name,
		}
		if r.gzip { // a compressed copy of an answer would escape the outbox
			if err := grpc.SetSendCompressor(ctx, encoding.Identity); err != nil {
				return err
			}
		}
		out := &outbox{gate: g, stream: s, progress: make(chan struct{}, 1)}
		call, err := g.serve(ctx, m, r, out)
		out.close(call)
		return err
	}
}

// passEncoded lets through messages that are already encoded.
type passEncoded struct{ encoding.CodecV2 }

func (c passEncoded) Marshal(v any) (mem.BufferSlice, error) {
	if encoded, ok := v.(mem.BufferSlice); ok {
		return encoded, nil
	}
	return c.CodecV2.Marshal(v)
}

// keepConn makes a call's connection known to it, as a connInfo in its peer.
type keepConn struct {
	credentials.TransportCredentials
}

type connInfo struct {
	credentials.AuthInfo
	conn net.Conn
}

func (k keepConn) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := k.TransportCredentials.ServerHandshake(raw)
	return conn, connInfo{info, raw}, err
}
