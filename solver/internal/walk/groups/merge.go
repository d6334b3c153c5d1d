package groups

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/walk/line"
)

// source emits moves in order.
type source func(ctx context.Context, emit func(*Move) error) error

// stream brings the moves of a source that runs ahead, on a goroutine of its own.
type stream struct {
	moves          []Move // what is left of the current batch
	batch          []Move
	filled, spares chan []Move
	rank           int // among streams, for ties
}

// A stream runs ahead by a share of its items, in batches of at most batchMoves.
const batchMoves, batchesAhead = 1 << 10, 4

// newStream returns a stream for a source with some items, and the function that feeds it.
func newStream(from source, items int) (*stream, func(context.Context)) {
	size := min(items/(4*batchesAhead)+1, batchMoves)
	ahead := max(items/(4*size), 1)
	s := &stream{filled: make(chan []Move, ahead), spares: make(chan []Move, ahead+2)}
	return s, func(ctx context.Context) {
		defer close(s.filled)
		batch := make([]Move, 0, size)
		flush := func() error {
			select {
			case s.filled <- batch:
			case <-ctx.Done():
				return ctx.Err()
			}
			select {
			case batch = <-s.spares:
			default:
				batch = make([]Move, 0, size)
			}
			return nil
		}
		err := from(ctx, func(mv *Move) error {
			if batch = append(batch, *mv); len(batch) < size {
				return nil
			}
			return flush()
		})
		if err == nil && len(batch) > 0 {
			_ = flush() // a source fails only when ctx ends, which the reader sees for itself
		}
	}
}

// refill waits for the next batch, and reports whether there was one.
func (s *stream) refill() bool {
	if s.batch != nil {
		s.spares <- s.batch[:0]
	}
	s.batch = <-s.filled
	s.moves = s.batch
	return s.moves != nil
}

// compareMoves puts the steeper move first.
func compareMoves(a, b *Move) int {
	if order := line.RoughOrder(a.Theta, b.Theta); order != 0 {
		return order
	}
	return exact.Cross(a.Tail, a.Head, b.Tail, b.Head)
}

func compareStreams(s, t *stream) int {
	return cmp.Or(compareMoves(&s.moves[0], &t.moves[0]), s.rank-t.rank)
}

// Moves calls visit for each move in turn, on the caller's goroutine, until one
// fails or none is left. Nothing runs on after it returns.
func (w *Walk) Moves(visit func(*Move) error) error {
	var feeders sync.WaitGroup
	defer feeders.Wait()
	ctx, stop := context.WithCancel(w.ctx)
	defer stop()
	var streams []*stream
	open := func(from source, items int) {
		s, feed := newStream(from, items)
		s.rank, streams = len(streams), append(streams, s)
		feeders.Go(func() { feed(ctx) })
	}
	var sharedPivot exact.Point
	if s := w.shared; s != nil {
		sharedPivot = s.line.Sites[s.line.At].Point
		open(s.run, s.items())
	}
	list := newList(w)
	open(list.run, list.moves)
	for i := range w.jobs {
		for _, walker := range w.jobs[i].walkers {
			open(walker.run, walker.items())
		}
	}
	// The streams form a heap, and sorted they are one.
	streams = slices.DeleteFunc(streams, func(s *stream) bool { return !s.refill() })
	slices.SortFunc(streams, compareStreams)
	for len(streams) > 0 {
		// A stream that ctx has cut short must not pass for one that is done.
		if err := w.ctx.Err(); err != nil {
			return err
		}
		s := streams[0]
		if mv := &s.moves[0]; mv.isInForce(&sharedPivot) {
			if err := visit(mv); err != nil {
				return err
			}
		}
		if s.moves = s.moves[1:]; len(s.moves) == 0 && !s.refill() {
			streams[0], streams = streams[len(streams)-1], streams[:len(streams)-1]
		}
		sink(streams)
	}
	return w.ctx.Err()
}

// isInForce reports whether mv is a move of the walk, and keeps track of the point that the shared line rests on.
func (mv *Move) isInForce(sharedPivot *exact.Point) bool {
	switch mv.role {
	case atLeast:
		return exact.Cross(mv.Tail, mv.Head, *sharedPivot, mv.Tail) < 0
	case atMost:
		return exact.Cross(mv.Tail, mv.Head, *sharedPivot, mv.Tail) > 0
	case restsOnTail:
		*sharedPivot = mv.Tail
	case restsOnHead:
		*sharedPivot = mv.Head
	case alone:
	}
	return mv.From != mv.To
}

// sink restores a heap whose first stream has changed.
func sink(heap []*stream) {
	for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && compareStreams(heap[child+1], heap[child]) < 0 {
			child++
		}
		if compareStreams(heap[i], heap[child]) < 0 {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

func (w *walker) items() int { return len(w.line.Sites) + len(w.line.Twins.Items) }
