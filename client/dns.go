package client

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/resolver"
)

const (
	// A name is looked up when a connection fails, but at most once in soonestLookup,
	// and otherwise after latestLookup, to find added replicas.
	soonestLookup = 200 * time.Millisecond
	latestLookup  = 30 * time.Second
)

// promptDNS is gRPC's DNS resolver without its pause of 30 s between look-ups, which
// a library may not shorten, as that is set for the whole process. A new resolver
// looks up at once, so promptDNS makes one for each look-up.
type promptDNS struct{ resolver.Builder }

func (b promptDNS) Build(target resolver.Target, conn resolver.ClientConn, options resolver.BuildOptions) (resolver.Resolver, error) {
	ctx, cancel := context.WithCancel(context.Background())
	l := &lookups{ClientConn: conn, wanted: make(chan struct{}, 1), answered: make(chan struct{}, 1), cancel: cancel, closed: make(chan struct{})}
	current, err := b.Builder.Build(target, l, options)
	if err != nil {
		cancel()
		return nil, err
	}
	go func() {
		defer close(l.closed)
		for err == nil {
			due := l.await(ctx)
			if current.Close(); !due {
				return
			}
			current, err = b.Builder.Build(target, l, options)
		}
		conn.ReportError(err)
	}()
	return l, nil
}

// lookups stands between the channel and each resolver in turn.
type lookups struct {
	resolver.ClientConn
	wanted, answered, closed chan struct{}
	cancel                   context.CancelFunc
	found                    bool // some address, ever
}

// await returns true when the next look-up is due, or false when ctx ends.
func (l *lookups) await(ctx context.Context) bool {
	select {
	case <-l.answered:
	case <-ctx.Done():
	}
	select {
	case <-time.After(soonestLookup):
	case <-ctx.Done():
	}
	select {
	case <-l.wanted:
	case <-time.After(latestLookup):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}

// UpdateState keeps the replicas that it has while the name has none, since they may still work.
func (l *lookups) UpdateState(state resolver.State) error {
	defer signal(l.answered)
	if len(state.Addresses) == 0 && l.found {
		return errors.New("the name has no address")
	}
	l.found = len(state.Addresses) > 0
	return l.ClientConn.UpdateState(state)
}

func (l *lookups) ReportError(err error) {
	defer signal(l.answered)
	l.ClientConn.ReportError(err)
}

func (l *lookups) ResolveNow(resolver.ResolveNowOptions) { signal(l.wanted) }

func (l *lookups) Close() {
	l.cancel()
	<-l.closed
}

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
