package server

import (
	"context"
	"time"
)

const (
	// answerTime is how long searches that outlasted the drain have to send their best choices.
	answerTime = 3 * time.Second
	// stopTime bounds the wait for handshakes and handlers, once their connections are closed.
	stopTime = time.Second
)

// drain stops gRPC before HTTP, so that /healthz tells of the drain while it lasts.
func (s *Server) drain() {
	s.health.Shutdown()
	s.config.Logger.Info("draining")
	s.http.SetKeepAlivesEnabled(false)
	time.Sleep(s.config.DrainDelay)

	s.health.endWatches()
	ctx, giveUp := context.WithCancel(context.Background())
	defer giveUp()
	drained := inBackground(func() {
		s.gate.GRPC.GracefulStop()
		_ = s.http.Shutdown(ctx) // fails once given up
	})
	if within(s.config.DrainTimeout, drained) || s.guard.StopSearches() && within(answerTime, drained) {
		return
	}
	s.config.Logger.Warn("ending the calls that outlasted the drain")
	s.http.Close()
	within(stopTime, inBackground(s.gate.GRPC.Stop))
}

// inBackground returns a channel that is closed once f has returned.
func inBackground(f func()) <-chan struct{} {
	done := make(chan struct{})
	go func() { f(); close(done) }()
	return done
}

// within reports whether done was closed in time.
func within(limit time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}
