package limits

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const mib = 1 << 20

func TestEachUseKeepsToItsShare(t *testing.T) {
	m := &Memory{size: 160 * mib}
	for i, step := range []struct {
		wanted holding
		fits   bool
	}{
		{holding{Streaming, 80 * mib}, true},
		{holding{Streaming, 1}, false}, // half
		{holding{Receiving, 40 * mib}, true},
		{holding{Receiving, 2 * mib}, false}, // a quarter
		{holding{Solving, 30 * mib}, true},
		{holding{Solving, 2 * mib}, false}, // the last sixteenth is for small calls
		{holding{Solving, mib}, true},
		{holding{Receiving, mib}, true},
	} {
		if err := m.take(t.Context(), new(holding), step.wanted, 0); (err == nil) != step.fits || err != nil && !errors.Is(err, errNoMemory) {
			t.Errorf("step %d: got %v", i, err)
		}
	}
	err := m.take(t.Context(), new(holding), holding{Solving, 151 * mib}, time.Hour)
	if status.Code(err) != codes.ResourceExhausted || errors.Is(err, errNoMemory) {
		t.Errorf("a call that can never fit got %v", err)
	}
}

func TestWaitingForMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m, large := &Memory{size: 160 * mib}, holding{Solving, 100 * mib}
		var first holding
		m.set(&first, large)
		wait := func(ctx context.Context, patience time.Duration) <-chan error {
			outcome := make(chan error, 1)
			go func() { outcome <- m.take(ctx, new(holding), large, patience) }()
			synctest.Wait()
			return outcome
		}
		ctx, leave := context.WithCancel(t.Context())
		impatient, leaving, patient := wait(t.Context(), time.Second), wait(ctx, time.Hour), wait(t.Context(), time.Hour)

		if err := m.take(t.Context(), new(holding), holding{Solving, 10 * mib}, 0); err != nil {
			t.Errorf("a call that fits got %v behind those that do not", err)
		}
		if err := <-impatient; !errors.Is(err, errNoMemory) {
			t.Errorf("the impatient call got %v", err)
		}
		leave()
		if err := <-leaving; status.Code(err) != codes.Canceled {
			t.Errorf("the cancelled call got %v", err)
		}
		m.set(&first, holding{})
		if err := <-patient; err != nil || m.Held() != 110*mib {
			t.Errorf("the patient call got %v, and %d bytes are held", err, m.Held())
		}
	})
}

func TestConcurrentCallsNeverOverdraw(t *testing.T) {
	g := NewGuard(Limits{MaxMemory: 64 * mib, QueueTimeout: 100 * time.Microsecond})
	var group sync.WaitGroup
	for seed := range uint64(16) {
		group.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			for range 200 {
				ctx, call, cancel := g.Begin(t.Context(), Solving+Use(rng.IntN(2)))
				upload := call.Upload(nil, func(error) {})
				if upload.Grow(ctx, 0, rng.Int64N(4*mib), 0) == nil && call.Admit(ctx, rng.Int64N(30*mib), Work{}) == nil {
					time.Sleep(10 * time.Microsecond)
				}
				if held := g.Memory.Held(); held > g.MaxMemory {
					t.Errorf("%d bytes are held", held)
				}
				upload.Close()
				cancel()
				call.Release()
			}
		})
	}
	group.Wait()
	if held := g.Memory.Held(); held != 0 {
		t.Errorf("%d bytes are still held", held)
	}
}

func TestDefaultsAdmitATraceOfTheLargestRequest(t *testing.T) {
	g := NewGuard(Limits{})
	ctx, call, cancel := g.Begin(t.Context(), Streaming)
	defer cancel()
	raw := g.MaxMessageSize
	decoded := raw*9/8 + 48*int64(g.MaxItems) // as a census counts items with names
	upload := call.Upload(nil, func(error) {})
	defer upload.Close()
	if err := errors.Join(upload.Grow(ctx, raw, raw, 0), call.Admit(ctx, raw+decoded, Work{Items: g.MaxItems})); err != nil {
		t.Error(err)
	}
}
