package client

import (
	"context"
	"math"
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
// 0.75 s: that is how long it takes to learn that no server is there. With
// RESOURCE_EXHAUSTED the server itself says how long to pause, or not to retry.
const serviceConfig = `{
  "loadBalancingConfig": [{"` + watchedRoundRobin + `": {}}],
  "methodConfig": [{
    "name": [{"service": "knapwalk.v1.SolverService"}],
    "retryPolicy": {
      "maxAttempts": 5,
      "initialBackoff": "0.05s",
      "maxBackoff": "1s",
      "backoffMultiplier": 2,
      "retryableStatusCodes": ["UNAVAILABLE", "RESOURCE_EXHAUSTED"]
    }
  }]
}`

// maxAttempts is how many calls in a row may gain nothing, beside gRPC's own retries.
const maxAttempts = 5

func failoverOptions() []grpc.DialOption {
	// Each failure to connect also has the name looked up again.
	reconnect := backoff.DefaultConfig
	reconnect.BaseDelay, reconnect.MaxDelay = 100*time.Millisecond, 2*time.Second
	return []grpc.DialOption{
		grpc.WithDefaultServiceConfig(serviceConfig),
		// A config in DNS would replace this one, and looking for it delays the first call.
		grpc.WithDisableServiceConfig(),
		// By default gRPC never retries a request above 256 KiB, which is 16,000 items.
		grpc.WithDefaultCallOptions(grpc.MaxRetryRPCBufferSize(math.MaxInt)),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: reconnect, MinConnectTimeout: 5 * time.Second}),
		// For connections that no watch covers. A default grpc-go server allows one ping in 5 minutes.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 6 * time.Minute, Timeout: 20 * time.Second}),
	}
}

// mayRepeat reports whether a call that gRPC will not retry is worth making again:
// its answer broke off after the header, or the server gave up on a caller that paused.
func mayRepeat(ctx context.Context, header metadata.MD, err error) bool {
	if err == nil || ctx.Err() != nil {
		return false
	}
	s := status.Convert(err)
	for _, detail := range s.Details() {
		if info, ok := detail.(*errdetails.ErrorInfo); ok && info.GetMetadata()["flag"] == "--stall-timeout" {
			return true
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
