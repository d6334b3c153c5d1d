package server_test

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"math"
	"net/http"
	"testing"

	"connectrpc.com/connect"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/anypb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server"
)

// protocol is one way to call the server.
type protocol struct {
	name    string
	http2   bool
	options []connect.ClientOption // nil for the gRPC port
}

var (
	grpcPort  = protocol{name: "grpc"}
	httpPort  = protocol{name: "connect", options: []connect.ClientOption{}}
	httpPort2 = protocol{name: "connect-http2", http2: true, options: []connect.ClientOption{}}
	protocols = []protocol{
		grpcPort, httpPort, httpPort2,
		{name: "connect-json", options: []connect.ClientOption{connect.WithProtoJSON()}},
		{name: "grpc-web", options: []connect.ClientOption{connect.WithGRPCWeb()}},
	}
	// transports differ in how they wait for a peer.
	transports = protocols[:3]
)

// onEach runs test in each of the protocols, against a server of its own.
func onEach(t *testing.T, each []protocol, config server.Config, test func(*testing.T, *running, protocol)) {
	for _, p := range each {
		t.Run(p.name, func(t *testing.T) { test(t, start(t, config), p) })
	}
}

// caller gives every protocol one face, with gRPC's errors.
type caller struct {
	solve func(context.Context, *pb.SolveRequest) (*pb.SolveResponse, error)
	batch func(context.Context, *pb.SolveBatchRequest) (*pb.SolveBatchResponse, error)
	trace func(context.Context, *pb.TraceRequest) receiver
}

// receiver returns the next message of a Trace, or io.EOF.
type receiver func() (*pb.TraceResponse, error)

func (next receiver) all() (messages []*pb.TraceResponse, err error) {
	for {
		m, err := next()
		if errors.Is(err, io.EOF) {
			return messages, nil
		} else if err != nil {
			return messages, err
		}
		messages = append(messages, m)
	}
}

func pivotsOf(messages []*pb.TraceResponse) (events []*pb.PivotEvent) {
	for _, m := range messages {
		events = append(events, m.GetPivots()...)
	}
	return events
}

// dialing holds a caller's settings.
type dialing struct {
	tls           *tls.Config
	authorization string
	gzip          bool
}

func (r *running) dial(t testing.TB, p protocol) caller { return r.dialWith(t, p, dialing{}) }

func (r *running) dialWith(t testing.TB, p protocol, d dialing) caller {
	if p.options == nil {
		return grpcCaller(dialGRPC(t, r.grpcAddr, d), d.authorization)
	}
	client, url, options := httpClient(t, p.http2, d), "http://"+r.httpAddr, connect.WithClientOptions(p.options...)
	if d.tls != nil {
		url = "https://" + r.httpAddr
	}
	if d.gzip {
		options = connect.WithClientOptions(options, connect.WithSendGzip())
	}
	trace := connect.NewClient[pb.TraceRequest, pb.TraceResponse](client, url+pb.SolverService_Trace_FullMethodName, options)
	return caller{
		solve: connectUnary(connect.NewClient[pb.SolveRequest, pb.SolveResponse](client, url+pb.SolverService_Solve_FullMethodName, options)),
		batch: connectUnary(connect.NewClient[pb.SolveBatchRequest, pb.SolveBatchResponse](client, url+pb.SolverService_SolveBatch_FullMethodName, options)),
		trace: func(ctx context.Context, req *pb.TraceRequest) receiver {
			stream, err := trace.CallServerStream(ctx, connect.NewRequest(req))
			return func() (*pb.TraceResponse, error) {
				if err != nil {
					return nil, fromConnect(err)
				}
				if stream.Receive() {
					return stream.Msg(), nil
				}
				defer stream.Close()
				return nil, cmp.Or(fromConnect(stream.Err()), io.EOF)
			}
		},
	}
}

func dialGRPC(t testing.TB, addr string, d dialing) *grpc.ClientConn {
	security, options := insecure.NewCredentials(), []grpc.CallOption{grpc.MaxCallRecvMsgSize(math.MaxInt32)}
	if d.tls != nil {
		security = credentials.NewTLS(d.tls)
	}
	if d.gzip {
		options = append(options, grpc.UseCompressor("gzip"))
	}
	conn := must(grpc.NewClient(addr, grpc.WithTransportCredentials(security), grpc.WithDefaultCallOptions(options...)))(t)
	t.Cleanup(func() { conn.Close() })
	return conn
}

func grpcCaller(conn *grpc.ClientConn, authorization string) caller {
	stub := pb.NewSolverServiceClient(conn)
	sign := func(ctx context.Context) context.Context {
		return metadata.AppendToOutgoingContext(ctx, "authorization", authorization)
	}
	return caller{
		solve: func(ctx context.Context, req *pb.SolveRequest) (*pb.SolveResponse, error) {
			return stub.Solve(sign(ctx), req)
		},
		batch: func(ctx context.Context, req *pb.SolveBatchRequest) (*pb.SolveBatchResponse, error) {
			return stub.SolveBatch(sign(ctx), req)
		},
		trace: func(ctx context.Context, req *pb.TraceRequest) receiver {
			stream, err := stub.Trace(sign(ctx), req)
			if err != nil {
				return func() (*pb.TraceResponse, error) { return nil, err }
			}
			return stream.Recv
		},
	}
}

type doFunc func(*http.Request) (*http.Response, error)

func (f doFunc) Do(req *http.Request) (*http.Response, error) { return f(req) }

func httpClient(t testing.TB, http2 bool, d dialing) connect.HTTPClient {
	transport := &http.Transport{TLSClientConfig: d.tls.Clone(), Protocols: new(http.Protocols)}
	transport.Protocols.SetHTTP1(!http2)
	transport.Protocols.SetHTTP2(http2)
	transport.Protocols.SetUnencryptedHTTP2(http2)
	t.Cleanup(transport.CloseIdleConnections)
	return doFunc(func(req *http.Request) (*http.Response, error) {
		if d.authorization != "" {
			req.Header.Set("Authorization", d.authorization)
		}
		return transport.RoundTrip(req)
	})
}

func connectUnary[Request, Response any](c *connect.Client[Request, Response]) func(context.Context, *Request) (*Response, error) {
	return func(ctx context.Context, req *Request) (*Response, error) {
		resp, err := c.CallUnary(ctx, connect.NewRequest(req))
		if err != nil {
			return nil, fromConnect(err)
		}
		return resp.Msg, nil
	}
}

func fromConnect(err error) error {
	e, ok := errors.AsType[*connect.Error](err)
	if !ok {
		return err
	}
	s := &spb.Status{Code: int32(e.Code()), Message: e.Message()}
	for _, d := range e.Details() {
		s.Details = append(s.Details, &anypb.Any{TypeUrl: "type.googleapis.com/" + d.Type(), Value: d.Bytes()})
	}
	return status.ErrorProto(s)
}
