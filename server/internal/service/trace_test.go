package service

import (
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
)

// recorder keeps the number of events in each message.
type recorder struct {
	mu    sync.Mutex
	sizes []int
	err   error
}

func (r *recorder) send(pivots []byte) error {
	var m pb.TraceResponse
	if err := proto.Unmarshal(pivots, &m); err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.sizes = append(r.sizes, len(m.GetPivots()))
	return r.err
}

func (r *recorder) want(t *testing.T, when string, sizes ...int) {
	t.Helper()
	synctest.Wait()
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Equal(r.sizes, sizes) {
		t.Fatalf("%s: the messages have %v events, want %v", when, r.sizes, sizes)
	}
}

func TestBatching(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var r recorder
		b := newBatcher(r.send)
		add := func(events, full int) {
			for range events {
				if err := b.add(wire.Event{FullItems: make([]int, full)}); err != nil {
					t.Fatal(err)
				}
			}
		}
		add(3, 0)
		r.want(t, "at once", 1)
		time.Sleep(batchDelay)
		r.want(t, "when the walk pauses", 1, 2)
		const most = batchEvents
		add(most+1, 0)
		r.want(t, "when a message is full", 1, 2, most)
		add(1, batchBytes)
		r.want(t, "after a large event", 1, 2, most, 1, 1)
		add(1, 0)
		if sent := b.stop(); sent != most+5 {
			t.Errorf("%d events were counted", sent)
		}
		time.Sleep(time.Hour)
		r.want(t, "after the end", 1, 2, most, 1, 1)
	})
}

func TestAFailedSendEndsTheWalk(t *testing.T) {
	r := recorder{err: errors.New("gone")}
	b := newBatcher(r.send)
	defer b.stop()
	if err := b.add(wire.Event{}); !errors.Is(err, r.err) {
		t.Errorf("got %v", err)
	}
}
