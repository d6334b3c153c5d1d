package limits

import (
	"container/list"
	"context"
	"sync"
	"time"
)

// Use says what a call holds memory for. The uses whose pace a caller sets have
// a share each, so that callers who stall cannot take the memory from the rest.
type Use int

// The uses.
const (
	Receiving Use = iota // a request arriving at its sender's pace: at most a quarter in all
	Queued               // a large request that waits for its turn: an eighth
	Reading              // a large request arriving quickly, in its turn: a quarter
	Solving              // work that waits for nobody
	Streaming            // a Trace, or an answer being sent: half
	uses
)

// shares divide the memory to give the most that each use may hold.
var shares = [uses]int64{Receiving: 4, Queued: 8, Reading: 4, Solving: 1, Streaming: 2}

// smallCall is the most that a call may hold and still draw on the last sixteenth
// of the memory, which large calls must leave free. A larger request needs a turn.
const smallCall = 1 << 20

// Memory is the account of the work in flight.
type Memory struct {
	size    int64
	mu      sync.Mutex
	held    tally
	waiting list.List // of *claim, oldest first
}

type tally [uses]int64

func (t tally) sum() (bytes int64) {
	for _, held := range t {
		bytes += held
	}
	return bytes
}

// holding is what one call has, or wants in its place.
type holding struct {
	use   Use
	bytes int64
}

type claim struct {
	current *holding
	wanted  holding
	granted chan struct{}
}

// Held returns the bytes that calls hold now.
func (m *Memory) Held() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.held.sum()
}

// room returns the most that a holding like h may be, beside the others.
func (m *Memory) room(others tally, h holding) int64 {
	free := m.size - others.sum()
	if h.bytes <= smallCall && h.use != Streaming {
		return free
	}
	return min(free-m.size/16, m.size/shares[h.use]-others[h.use])
}

// check refuses a holding that would not fit even alone.
func (m *Memory) check(wanted holding) error {
	if most := m.room(tally{}, wanted); wanted.bytes > most {
		return TooLarge(MaxMemory, "the call needs %s of memory and may have %s of the server's %s",
			Size(wanted.bytes), Size(most), Size(m.size))
	}
	return nil
}

// swap replaces *current by wanted if that fits. m.mu must be held.
func (m *Memory) swap(current *holding, wanted holding) bool {
	others := m.held
	others[current.use] -= current.bytes
	if wanted.bytes > m.room(others, wanted) {
		return false
	}
	others[wanted.use] += wanted.bytes
	m.held, *current = others, wanted
	return true
}

// take replaces *current by wanted, waiting for up to patience. A claim that fits
// passes older ones that do not, so a large call never holds up small ones.
func (m *Memory) take(ctx context.Context, current *holding, wanted holding, patience time.Duration) error {
	if err := m.check(wanted); err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.swap(current, wanted) {
		m.serveWaiting() // wanted may be less, or in another share
		return nil
	}
	if patience == 0 {
		return errNoMemory
	}
	c := &claim{current, wanted, make(chan struct{})}
	place := m.waiting.PushBack(c)
	m.mu.Unlock()
	var err error
	select {
	case <-c.granted:
	case <-time.After(patience):
		err = errNoMemory
	case <-ctx.Done():
		err = Ended(ctx)
	}
	m.mu.Lock()
	m.waiting.Remove(place)
	if *current == wanted {
		return nil
	}
	return err
}

// set replaces *current by wanted whether or not it fits, and serves those who wait.
func (m *Memory) set(current *holding, wanted holding) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.held[current.use] -= current.bytes
	m.held[wanted.use] += wanted.bytes
	*current = wanted
	m.serveWaiting()
}

func (m *Memory) serveWaiting() {
	for place := m.waiting.Front(); place != nil; {
		c, next := place.Value.(*claim), place.Next()
		if m.swap(c.current, c.wanted) {
			m.waiting.Remove(place)
			close(c.granted)
		}
		place = next
	}
}
