// Package gate carries calls from both ports to their handlers.
//
// Left to themselves, grpc-go and connect-go read and decode a whole request before
// any of our code runs. So a port (grpc.go, connect.go) hands over only the unread
// body and a way to send bytes, and every call, unary or not, goes this way:
//
//  1. Its clock starts, and the interceptors count it and check its token (serve).
//  2. The handler asks for the request, which is read into a growing buffer (receive).
//     Before the buffer passes 1 MiB the call waits for a turn, of which there is one for
//     each processor. A sender that falls behind loses its turn (limits.Upload).
//  3. A census of the bytes refuses lists that are too long, and memory is held
//     for the decoded request and its work. Only then is it decoded (decode).
//  4. The handler works. A long search swaps the turn for one among searches (limits.Search).
//  5. The first message of the answer ends the turn. The call then holds memory for
//     what its caller has yet to read, until that is read or given up (outbox, exchange).
//
// Package limits decides who may go on; this package only asks at each step.
package gate

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Gate is a grpc.ServiceRegistrar that serves each service on both ports.
type Gate struct {
	// GRPC is the gRPC port. A service registered on it directly has small
	// requests, and no interceptors unless it streams both ways (reflection).
	GRPC *grpc.Server
	// Mux holds the routes of the HTTP port.
	Mux *http.ServeMux

	guard        *limits.Guard
	interceptors []grpc.StreamServerInterceptor
}

// New returns a Gate whose interceptors are given outermost first. The options are for GRPC.
func New(guard *limits.Guard, interceptors []grpc.StreamServerInterceptor, options ...grpc.ServerOption) *Gate {
	g := &Gate{
		Mux:          http.NewServeMux(),
		guard:        guard,
		interceptors: interceptors,
	}
	g.GRPC = grpc.NewServer(append(g.grpcOptions(), options...)...)
	return g
}

// method is one RPC in the form of a stream.
type method struct {
	info    grpc.StreamServerInfo
	service any
	handler grpc.StreamHandler
}

// RegisterService implements grpc.ServiceRegistrar, for methods that take one request.
func (g *Gate) RegisterService(desc *grpc.ServiceDesc, service any) {
	served := *desc
	served.Methods, served.Streams = nil, nil
	add := func(name string, streams bool, handler grpc.StreamHandler) {
		info := grpc.StreamServerInfo{FullMethod: "/" + desc.ServiceName + "/" + name, IsServerStream: streams}
		m := &method{info, service, handler}
		served.Streams = append(served.Streams, grpc.StreamDesc{StreamName: name, ServerStreams: streams, Handler: g.grpcHandler(m)})
		g.Mux.Handle(info.FullMethod, g.httpHandler(m))
	}
	for _, unary := range desc.Methods {
		add(unary.MethodName, false, func(service any, s grpc.ServerStream) error {
			response, err := unary.Handler(service, s.Context(), s.RecvMsg, nil)
			if err != nil {
				return err
			}
			return s.SendMsg(response)
		})
	}
	for _, streaming := range desc.Streams {
		add(streaming.StreamName, true, streaming.Handler)
	}
	g.GRPC.RegisterService(&served, service)
}

// port is one call as its transport sees it.
type port interface {
	// send passes on an encoded message, once the caller has taken the earlier ones.
	send(ctx context.Context, data []byte) error
	// flush waits for the caller to take what was sent.
	flush(ctx context.Context, call *limits.Call) error
}

// serve runs one call. The port must Release the Call once the answer has left.
func (g *Gate) serve(ctx context.Context, m *method, r *request, p port) (*limits.Call, error) {
	use := limits.Solving
	if m.info.IsServerStream {
		use = limits.Streaming
	}
	ctx, call, cancel := g.guard.Begin(ctx, use)
	defer cancel()
	call.Protocol, call.Verbatim = r.protocol, !r.json
	s := &stream{ctx: ctx, gate: g, call: call, request: r, port: p}
	return call, g.intercept(m.service, s, &m.info, func(service any, s grpc.ServerStream) error {
		if err := m.handler(service, s); err != nil {
			return err
		}
		return p.flush(ctx, call)
	})
}

func (g *Gate) intercept(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	for _, interceptor := range slices.Backward(g.interceptors) {
		inner := handler
		handler = func(service any, s grpc.ServerStream) error { return interceptor(service, s, info, inner) }
	}
	return handler(service, s)
}

// stream is the grpc.ServerStream of a call on either port.
type stream struct {
	ctx     context.Context
	gate    *Gate
	call    *limits.Call
	request *request
	port    port
}

func (s *stream) Context() context.Context { return s.ctx }

func (s *stream) RecvMsg(m any) error {
	data, err := s.receive()
	if err != nil {
		return err
	}
	defer recycle(data) // decoding copies what it keeps
	return s.decode(data, m.(proto.Message))
}

func (s *stream) SendMsg(m any) error {
	data, err := s.encode(m.(proto.Message))
	if err != nil {
		return err
	}
	s.call.LeaveTurn()
	return s.port.send(s.ctx, data)
}

func (s *stream) encode(m proto.Message) ([]byte, error) {
	if s.request.json {
		return wire.AnswerJSON(m)
	}
	buffer := make([]byte, 0, proto.Size(m)+spareCapacity)
	return proto.MarshalOptions{UseCachedSize: true}.MarshalAppend(buffer, m)
}

var errNoMetadata = errors.New("responses carry no metadata")

func (*stream) SetHeader(metadata.MD) error  { return errNoMetadata }
func (*stream) SendHeader(metadata.MD) error { return errNoMetadata }
func (*stream) SetTrailer(metadata.MD)       {}
