package limits

import (
	"context"
	"io"
	"time"
)

const (
	// Stride is how much a caller must send or read within the stall timeout.
	Stride = 256 << 10
	// Window is how much a caller can send ahead of the reading.
	Window = 2 << 20

	// A sender keeps its turn until it falls senderGrace behind senderRate.
	senderRate  = 64 << 20 // bytes a second
	senderGrace = 200 * time.Millisecond
)

// Upload reads a request from a caller, who may be slow or stall.
type Upload struct {
	call   *Call
	body   io.Reader
	refuse func(cause error)

	buffer int64         // bytes being filled
	credit time.Duration // how much further the sender may fall behind
	stall  *time.Timer
	evict  *time.Timer // runs while a slow sender holds memory that is meant for quick ones
}

// Upload begins to read body. refuse must interrupt a Read of it. The caller must Close the Upload.
func (c *Call) Upload(body io.Reader, refuse func(cause error)) *Upload {
	u := &Upload{call: c, body: body, refuse: refuse}
	u.stall = time.AfterFunc(c.guard.StallTimeout, func() { refuse(c.guard.Stalled) })
	return u
}

// Grow holds memory for the next buffer, and for the last one while it is copied.
// peak is the most that the request is known to need in this way.
//
// A small buffer never waits. A large one waits for a turn and then holds the peak,
// so that a request is refused before its bulk is read and not halfway.
func (u *Upload) Grow(ctx context.Context, last, next, peak int64) error {
	c, bytes := u.call, bytesPerCall+last+next
	u.buffer = next
	if bytes <= smallCall {
		return c.guard.Memory.take(ctx, &c.held, holding{Receiving, bytes}, 0)
	}
	wanted := holding{Reading, max(bytes, bytesPerCall+peak)}
	if err := c.guard.Memory.check(wanted); err != nil {
		return err
	}
	u.Close() // the sender is not to blame for these waits
	if !c.hasTurn.Load() {
		u.credit = senderGrace
	}
	c.large = true
	if err := c.takeTurn(ctx); err != nil {
		return err
	}
	return c.guard.Memory.take(ctx, &c.held, wanted, c.guard.QueueTimeout)
}

// Read fills p, or a Stride of it. Its error is the body's own, which tells a clean end from a broken one.
func (u *Upload) Read(p []byte) (n int, err error) {
	u.stall.Reset(u.call.guard.StallTimeout)
	defer u.stall.Stop()
	if u.call.hasTurn.Load() {
		start, yielded := time.Now(), make(chan struct{})
		slow := time.AfterFunc(u.credit, func() { u.yield(); close(yielded) })
		defer func() {
			if !slow.Stop() {
				<-yielded
			}
			u.credit = min(senderGrace, u.credit-time.Since(start)+time.Duration(n)*time.Second/senderRate)
		}()
	}
	for p = p[:min(len(p), Stride)]; n < len(p) && err == nil; {
		var more int
		more, err = u.body.Read(p[n:])
		n += more
	}
	return n, err
}

// yield takes the turn from a slow sender, and moves its buffer to the share of such
// senders. If that is full, it has the queue timeout to finish in.
func (u *Upload) yield() {
	c := u.call
	if c.guard.Memory.take(context.Background(), &c.held, holding{Receiving, bytesPerCall + u.buffer}, 0) != nil {
		u.evict = time.AfterFunc(c.guard.QueueTimeout, func() { u.refuse(errNoMemory) })
	}
	c.LeaveTurn()
}

// Close stops the sender's clocks.
func (u *Upload) Close() {
	u.stall.Stop()
	if u.evict != nil {
		u.evict.Stop()
	}
}

// takeTurn waits until a processor is free of large calls. Those who have one wait
// for no caller, so the line moves; but a call keeps half of its time for its work.
func (c *Call) takeTurn(ctx context.Context) error {
	g := c.guard
	if c.hasTurn.Load() {
		return nil
	}
	if !g.largeCalls.try() {
		if c.held.bytes <= smallCall { // a larger request stays in the share that it has
			if err := g.Memory.take(ctx, &c.held, holding{Queued, c.held.bytes + Window}, 0); err != nil {
				return errNoTurn
			}
		}
		deadline, _ := ctx.Deadline()
		patient, cancel := context.WithTimeoutCause(ctx, min(time.Until(deadline), g.MaxCallTime)/2, errNoTurn)
		defer cancel()
		if !g.largeCalls.take(patient) {
			return Ended(patient)
		}
	}
	c.hasTurn.Store(true)
	return nil
}

// LeaveTurn lets the next large call in, if this one has a turn. It is safe for concurrent use.
func (c *Call) LeaveTurn() {
	if c.hasTurn.Swap(false) {
		c.guard.largeCalls.leave()
	}
}
