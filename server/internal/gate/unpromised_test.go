package gate

import (
	"context"
	"strings"
	"testing"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"google.golang.org/grpc"
	"google.golang.org/grpc/peer"
)

// changed stands in for a grpc-go that gives its calls another context.
func changed(change func(context.Context) context.Context) grpc.ServerOption {
	return grpc.ChainStreamInterceptor(func(service any, s grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		return handler(service, &middleware.WrappedServerStream{ServerStream: s, WrappedContext: change(s.Context())})
	})
}

func TestCheckNoticesAChangedGRPC(t *testing.T) {
	if err := Check(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(context.Context) context.Context{
		"bytes are out of reach": func(ctx context.Context) context.Context {
			return grpc.NewContextWithServerTransportStream(ctx, struct{ grpc.ServerTransportStream }{grpc.ServerTransportStreamFromContext(ctx)})
		},
		"connection is out of reach": func(ctx context.Context) context.Context { return peer.NewContext(ctx, new(peer.Peer)) },
	} {
		if err := Check(changed(change)); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), grpc.Version) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
