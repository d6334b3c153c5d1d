package limits

import (
	"container/list"
	"context"
	"sync"
)

// turns lets a few go at once, and the rest in the order they came.
// Unlike that of a semaphore, the number may change.
type turns struct {
	most func() int

	mu      sync.Mutex
	taken   int
	waiting list.List // of chan struct{}, oldest first
}

// try takes a turn if nobody has to wait for one.
func (t *turns) try() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.waiting.Len() > 0 || t.taken >= t.most() {
		return false
	}
	t.taken++
	return true
}

// take waits for a turn, and reports whether it came before ctx ended.
func (t *turns) take(ctx context.Context) bool {
	granted := make(chan struct{})
	t.mu.Lock()
	place := t.waiting.PushBack(granted)
	t.grant()
	t.mu.Unlock()
	select {
	case <-granted:
		return true
	case <-ctx.Done():
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	select {
	case <-granted:
		return true
	default:
		t.waiting.Remove(place)
		return false
	}
}

func (t *turns) leave() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.taken--
	t.grant()
}

func (t *turns) grant() {
	for t.waiting.Len() > 0 && t.taken < t.most() {
		t.taken++
		close(t.waiting.Remove(t.waiting.Front()).(chan struct{}))
	}
}
