package client

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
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

// maxAttempts is how many calls in a row may gain nothing, beside gRPC's own retries.
const maxAttempts = 5

// maxPause caps the waits for a server to come back or to have room.
const maxPause = 5 * time.Second

func failoverOptions() []grpc.DialOption {
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = 100*time.Millisecond, maxPause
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

// mayRepeat reports whether a call that gRPC will not retry is worth making again:
// its answer broke off after the header, the server gave up on a reader that paused,
// or the server is busy. In the last case it first waits as long as the server asks.
func mayRepeat(ctx context.Context, header metadata.MD, err error) bool {
	if err == nil || ctx.Err() != nil {
		return false
	}
	s := status.Convert(err)
	for _, detail := range s.Details() {
		switch d := detail.(type) {
		case *errdetails.ErrorInfo:
			if d.GetMetadata()["flag"] == "--stall-timeout" {
				return true
			}
		case *errdetails.RetryInfo:
			return pause(ctx, min(d.GetRetryDelay().AsDuration(), maxPause))
		}
	}
	return len(header) > 0 && serverLeft(s)
}

func serverLeft(s *status.Status) bool {
	switch s.Code() {
	case codes.Unavailable, codes.Canceled: // the caller's context is live, so the server cancelled
		return true
	case codes.Internal: // how a proxy passes on the loss of its backend
		return strings.Contains(s.Message(), "RST_STREAM")
	}
	return false
}

// pause waits for d and up to half as long again, so that callers who were refused
// together do not return together. It reports whether ctx outlasted the wait.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d + time.Duration(rand.Float64()*float64(d/2))):
		return true
	case <-ctx.Done():
		return false
	}
}
