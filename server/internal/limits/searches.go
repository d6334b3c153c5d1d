package limits

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// slice is how long a search runs before others go. One that ends sooner never waits.
	slice = 20 * time.Millisecond
	// quietAfter is how long after the last other call searches leave a processor free.
	quietAfter = time.Second
)

// ErrShutdown is the cause of the context of searches that StopSearches ended.
var ErrShutdown = errors.New("the server is stopping")

// searches shares the processors among the searches for whole items. They run for
// seconds, and Go notices the network only every 10 ms while all processors are busy.
type searches struct {
	turns     turns
	calls     atomic.Int64 // that are searching
	lastOther atomic.Int64 // when a call without a search last ended, in Unix nanoseconds
	stopped   context.Context
	stop      context.CancelFunc
}

func newSearches() *searches {
	s := new(searches)
	s.stopped, s.stop = context.WithCancel(context.Background())
	s.turns.most = func() int {
		if time.Since(time.Unix(0, s.lastOther.Load())).Abs() < quietAfter {
			return max(1, runtime.GOMAXPROCS(0)-1)
		}
		return runtime.GOMAXPROCS(0)
	}
	return s
}

// StopSearches has all searches answer with the best that they have. It reports whether there were any.
func (g *Guard) StopSearches() bool {
	defer g.searches.stop()
	return g.searches.calls.Load() > 0
}

// Searching returns the context for the call's searches. It ends with StopSearches,
// or early enough for their answers to reach the caller. The caller must call end.
func (c *Call) Searching(ctx context.Context) (_ context.Context, end func()) {
	s := c.guard.searches
	c.searched = true
	s.calls.Add(1)
	deadline, _ := ctx.Deadline()
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/4, time.Second)))
	ctx, shutDown := context.WithCancelCause(ctx)
	forget := context.AfterFunc(s.stopped, func() { shutDown(ErrShutdown) })
	return ctx, func() { forget(); cancel(); s.calls.Add(-1) }
}

// Search is one search's claim on a processor.
type Search struct {
	Waited time.Duration // for turns

	call    *Call
	since   time.Time
	hasTurn bool
}

// Search begins a search, which must be Closed. A call may run several at once.
func (c *Call) Search() *Search { return &Search{call: c, since: time.Now()} }

// Share lets the other searches run, once this one has had its slice.
// It reports whether the search may go on, which it may until ctx ends.
func (s *Search) Share(ctx context.Context) bool {
	if now := time.Now(); now.Sub(s.since) >= slice {
		s.call.LeaveTurn()
		s.Close()
		s.hasTurn = s.call.guard.searches.turns.take(ctx)
		s.since = time.Now()
		s.Waited += s.since.Sub(now)
	}
	return ctx.Err() == nil
}

// Close gives up the search's turn.
func (s *Search) Close() {
	if s.hasTurn {
		s.hasTurn = false
		s.call.guard.searches.turns.leave()
	}
}
