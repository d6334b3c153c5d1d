package client

import (
	"context"
	"math"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// serviceConfig spreads calls over the replicas and retries those that got no
// answer, which is safe because no call changes a server. The pauses add up to
// 0.75 s: that is how long it takes to learn that no server is there.
const serviceConfig = `{
  "loadBalancingConfig": [{"round_robin": {}}],
  "methodConfig": [{
    "name": [{"service": "knapwalk.v1.SolverService"}],
    "retryPolicy": {
      "maxAttempts": 5,
      "initialBackoff": "0.05s",
      "maxBackoff": "1s",
      "backoffMultiplier": 2,
      "retryableStatusCodes": ["UNAVAILABLE"]
    }
  }]
}`

// maxAttempts is how many answers in a row may break off with nothing gained.
const maxAttempts = 5

func failoverOptions() []grpc.DialOption {
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = 100*time.Millisecond, 5*time.Second
	return []grpc.DialOption{
		grpc.WithDefaultServiceConfig(serviceConfig),
		// A config in DNS would replace this one, and looking for it delays the first call.
		grpc.WithDisableServiceConfig(),
		// By default gRPC never retries a request above 256 KiB, which is 16,000 items.
		grpc.WithDefaultCallOptions(grpc.MaxRetryRPCBufferSize(math.MaxInt)),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: reconnect, MinConnectTimeout: 5 * time.Second}),
		// Pings find a machine that vanished without closing its connections.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 30 * time.Second, Timeout: 20 * time.Second}),
	}
}

// brokeOff reports whether a server began to answer and then went away. Once
// the header has come gRPC no longer retries, so that falls to this package.
func brokeOff(ctx context.Context, header metadata.MD, err error) bool {
	if len(header) == 0 || ctx.Err() != nil {
		return false
	}
	switch s := status.Convert(err); s.Code() {
	case codes.Unavailable, codes.Canceled: // ctx is live, so it was the server that cancelled
		return true
	case codes.Internal: // how a proxy passes on the loss of its backend
		return strings.Contains(s.Message(), "RST_STREAM")
	}
	return false
}
