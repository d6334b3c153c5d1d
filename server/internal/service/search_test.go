package service

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/limits"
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
			s := &Solver{Guard: limits.NewGuard(limits.Limits{MaxMemory: 1 << 30, MaxCallTime: tc.callTime})}
			_, other, end := s.Guard.Begin(t.Context(), limits.Solving)
			defer end()
			if err := other.Admit(t.Context(), 768<<20, limits.Work{}); err != nil {
				t.Fatal(err)
			}
			defer time.AfterFunc(tc.roomFrom, other.Release).Stop()
			ctx, cancel := context.WithTimeout(t.Context(), tc.deadline)
			defer cancel()

			start := time.Now()
			resp, err := s.Solve(ctx, hardSearch(tc.timeLimit))
			if got := resp.GetSolution(); got.GetStatus() != tc.want || len(got.GetFull()) == 0 || time.Since(start) != tc.wantAfter {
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
