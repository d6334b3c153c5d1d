package service

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// hardSearch returns a subset sum that outgrows its trial, and ends within the default memory limit.
func hardSearch(timeLimit time.Duration) *pb.SolveRequest {
	const n = 36
	rng, weights := rand.New(rand.NewPCG(1, n)), make([]float64, n)
	for j := range weights {
		weights[j] = float64(2 * rng.Int64N(1<<45))
	}
	return &pb.SolveRequest{
		Problem:   &pb.Problem{Values: weights, Weights: weights, Budget: new(float64(n<<44 + 1)), MinCount: new(0.0), WholeItems: true},
		TimeLimit: durationpb.New(timeLimit),
	}
}

// crowded returns a Solver that has room for a trial alone, until the given time has passed.
func crowded(t *testing.T, l limits.Limits, until time.Duration) *Solver {
	l.MaxMemory = 1 << 30
	s := &Solver{Guard: limits.NewGuard(l)}
	_, other, end := s.Guard.Begin(t.Context(), limits.Solving)
	t.Cleanup(end)
	if err := other.Admit(t.Context(), 768<<20, limits.Work{}); err != nil {
		t.Fatal(err)
	}
	leaving := time.AfterFunc(until, other.Release)
	t.Cleanup(func() { leaving.Stop() })
	return s
}

// The clock of synctest moves only while the search waits, so the times are exact.
func TestASearchOnABusyServerWaitsAndKeepsItsAnswer(t *testing.T) {
	const never, feasible, optimal = 24 * time.Hour, pb.Status_STATUS_FEASIBLE, pb.Status_STATUS_OPTIMAL
	for _, tc := range []struct {
		name                                    string
		timeLimit, deadline, callTime, roomFrom time.Duration
		wantAfter                               time.Duration
		want                                    pb.Status
	}{
		{"room after its time limit", 10 * time.Second, never, never, time.Minute, time.Minute, optimal},
		{"near deadline", never, time.Second, never, never, 750 * time.Millisecond, feasible},
		{"call time", never, never, time.Minute, never, 59 * time.Second, feasible},
		{"room at last", time.Minute, never, never, 30 * time.Second, 30 * time.Second, optimal},
	} {
		synctest.Test(t, func(t *testing.T) {
			s := crowded(t, limits.Limits{MaxCallTime: tc.callTime}, tc.roomFrom)
			ctx, cancel := context.WithTimeout(t.Context(), tc.deadline)
			defer cancel()

			start := time.Now()
			resp, err := s.Solve(ctx, hardSearch(tc.timeLimit))
			got := resp.GetSolution()
			if timedOut := got.GetStoppedBy() == pb.StoppedBy_STOPPED_BY_TIME; got.GetStatus() != tc.want || timedOut != (tc.want == feasible) ||
				len(got.GetFull()) == 0 || time.Since(start) != tc.wantAfter {
				t.Errorf("%s: got %v, %v after %v, want %v after %v", tc.name, got.GetStatus(), err, time.Since(start), tc.want, tc.wantAfter)
			}
		})
	}
}

// due has a deadline that never ends it, so a slow machine cannot fail the call.
type due struct {
	context.Context
	at time.Time
}

func (d due) Deadline() (time.Time, bool) { return d.at, true }

func TestEverySearchOfABatchAnswersThoughNoTimeIsLeft(t *testing.T) {
	s := &Solver{Guard: limits.NewGuard(limits.Limits{})}
	batch := &pb.SolveBatchRequest{Requests: slices.Repeat([]*pb.SolveRequest{hardSearch(time.Hour)}, 16)}
	resp, err := s.SolveBatch(due{t.Context(), time.Now()}, batch)
	if len(resp.GetResults()) != 16 {
		t.Fatalf("got %v, %v", resp, err)
	}
	for i, result := range resp.GetResults() {
		if got := result.GetSolution(); got.GetStatus() != pb.Status_STATUS_FEASIBLE || len(got.GetFull()) == 0 {
			t.Errorf("entry %d: got %v", i, result)
		}
	}
}

func TestASearchThatOutgrowsItsTrialAnswersAsWithinTheCap(t *testing.T) {
	const most = 64 << 20
	s, req := &Solver{Guard: limits.NewGuard(limits.Limits{MaxSearchMemory: most})}, hardSearch(time.Hour)
	ctx, _, cancel := s.Guard.Begin(t.Context(), limits.Solving)
	defer cancel()
	resp, err := s.Solve(ctx, req)
	if held := s.Guard.Memory.Held(); err != nil || held < most || held > most+trialMemory {
		t.Fatalf("got %v, holding %d bytes", err, held)
	}
	p, options, _ := wire.SolveRequestFromProto(req)
	want, err := solver.Solve(t.Context(), p, append(options, solver.MemoryLimit(most))...)
	if err != nil || want.Status != solver.Optimal || !proto.Equal(resp.GetSolution(), wire.SolutionToProto(p, want, false)) {
		t.Errorf("got %v, want %v, %v", resp, want, err)
	}
}

func TestASearchThatWaitsForMemoryAnswersAShutdown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := crowded(t, limits.Limits{}, time.Hour)
		time.AfterFunc(time.Second, func() { s.Guard.StopSearches() })
		resp, err := s.Solve(t.Context(), hardSearch(time.Minute))
		if got := resp.GetSolution(); got.GetStoppedBy() != pb.StoppedBy_STOPPED_BY_SHUTDOWN || len(got.GetFull()) == 0 {
			t.Errorf("got %v, %v", got, err)
		}
	})
}
