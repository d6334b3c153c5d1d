package limits

import (
	"context"
	"errors"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// onTwoProcessors runs test on synctest's clock, so that its times are exact.
func onTwoProcessors(t *testing.T, test func(*testing.T)) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	synctest.Test(t, test)
}

// sender yields so many bytes a second, until its upload is refused.
type sender struct {
	rate    int
	refused context.Context
}

func (s sender) Read(p []byte) (int, error) {
	select {
	case <-time.After(time.Duration(len(p)) * time.Second / time.Duration(s.rate)):
		return len(p), nil
	case <-s.refused.Done():
		return 0, context.Cause(s.refused)
	}
}

// upload takes a request of 64 MiB to its admission, and keeps the call open until the test ends.
func upload(t *testing.T, g *Guard, rate int) (*Call, error) {
	const size = 64 * mib
	ctx, call, cancel := g.Begin(t.Context(), Solving)
	t.Cleanup(cancel)
	ctx, refuse := context.WithCancelCause(ctx)
	u := call.Upload(sender{rate, ctx}, refuse)
	err := u.Grow(ctx, 0, size, size)
	if err == nil {
		_, err = io.CopyBuffer(struct{ io.Writer }{io.Discard}, io.LimitReader(u, size), make([]byte, Stride))
	}
	if u.Close(); err == nil {
		err = call.Admit(ctx, size, Work{})
	}
	return call, err
}

func TestLargeCallsWaitForTheQuickAndNotForTheSlow(t *testing.T) {
	const quick = 128 * mib // half a second
	for _, tc := range []struct {
		rate int
		want time.Duration
	}{{quick, 1500 * time.Millisecond}, {mib, senderGrace + 500*time.Millisecond}, {32 * mib, 2*senderGrace + 500*time.Millisecond}} {
		onTwoProcessors(t, func(t *testing.T) {
			g := NewGuard(Limits{})
			var others sync.WaitGroup
			defer others.Wait()
			for range 2 {
				others.Go(func() {
					call, err := upload(t, g, tc.rate)
					if err != nil {
						t.Error(err)
					}
					time.Sleep(500 * time.Millisecond)
					call.Release()
				})
			}
			synctest.Wait()
			start := time.Now()
			call, err := upload(t, g, quick)
			if took := time.Since(start); err != nil || (took-tc.want).Abs() > 10*time.Millisecond {
				t.Errorf("behind senders of %s a second: got %v after %v, want %v", Size(int64(tc.rate)), err, took, tc.want)
			}
			call.Release()
		})
	}
}

func TestTheLineIsBoundedInTimeAndInMemory(t *testing.T) {
	onTwoProcessors(t, func(t *testing.T) {
		g := NewGuard(Limits{MaxMemory: 640 * mib}) // 80 MiB for the line
		for range 2 {
			if _, err := upload(t, g, 1<<40); err != nil {
				t.Fatal(err)
			}
		}
		var atOnce, later atomic.Int32
		var callers sync.WaitGroup
		start := time.Now()
		for range 50 {
			callers.Go(func() {
				switch _, err := upload(t, g, 1<<40); {
				case errors.Is(err, errNoTurn) && time.Since(start) == 0:
					atOnce.Add(1)
				case errors.Is(err, errNoTurn) && time.Since(start) == g.MaxCallTime/2:
					later.Add(1)
				}
			})
		}
		if callers.Wait(); atOnce.Load() != 10 || later.Load() != 40 {
			t.Errorf("%d were refused at once and %d later", atOnce.Load(), later.Load())
		}
	})
}

func TestASlowSenderBeyondTheShareIsSentAway(t *testing.T) {
	onTwoProcessors(t, func(t *testing.T) {
		g := NewGuard(Limits{MaxMemory: 400 * mib}) // one slow upload fits
		first := make(chan error)
		go func() { _, err := upload(t, g, 8*mib); first <- err }()
		time.Sleep(time.Second)
		if _, err := upload(t, g, 8*mib); !errors.Is(err, errNoMemory) {
			t.Errorf("the second got %v", err)
		}
		if err := <-first; err != nil {
			t.Errorf("the first got %v", err)
		}
	})
}

func TestSearchesTakeTurnsAndLeaveAProcessorToOtherCalls(t *testing.T) {
	onTwoProcessors(t, func(t *testing.T) {
		g := NewGuard(Limits{})
		var work [8]atomic.Int64 // in milliseconds
		var searches sync.WaitGroup
		for i := range work {
			searches.Go(func() {
				ctx, call, cancel := g.Begin(t.Context(), Solving)
				defer cancel()
				ctx, end := call.Searching(ctx)
				defer end()
				s, start := call.Search(), time.Now()
				defer s.Close()
				worked := time.Duration(0)
				for ; s.Share(ctx); worked += time.Millisecond {
					time.Sleep(time.Millisecond)
					work[i].Add(1)
				}
				if time.Since(start)-s.Waited != worked || !errors.Is(context.Cause(ctx), ErrShutdown) {
					t.Errorf("a search worked for %v and waited for %v of %v, until %v", worked, s.Waited, time.Since(start), context.Cause(ctx))
				}
			})
		}
		wantProcessors := func(n int64) {
			time.Sleep(2 * slice)
			for i := range work {
				work[i].Store(0)
			}
			time.Sleep(800 * time.Millisecond)
			for i := range work {
				if got := time.Duration(work[i].Load()-100*n) * time.Millisecond; got.Abs() > slice {
					t.Errorf("search %d had %d ms of %d processors", i, work[i].Load(), n)
				}
			}
		}
		wantProcessors(2)
		_, small, cancel := g.Begin(t.Context(), Solving)
		small.Release()
		cancel()
		wantProcessors(1)
		time.Sleep(quietAfter)
		wantProcessors(2)
		if !g.StopSearches() {
			t.Error("no search was known")
		}
		searches.Wait()
	})
}
