package service

import (
	"cmp"
	"context"
	"slices"
	"time"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

const (
	// bytesPerRatio is the memory of the ratio list for each pair of items.
	bytesPerRatio = 40
	// bytesPerWholeItem is what a search takes for each item, beside its tables.
	bytesPerWholeItem = 128

	// Most searches for whole items need a sliver of their memory limit, and to hold
	// all of it would leave room for only a handful of calls. So a search first runs
	// within trialMemory, and only one that outgrows that holds its limit and starts again.
	trialMemory = 4 << 20
)

// job is one problem to solve, and its outcome so far.
type job struct {
	problem        solver.Problem
	options        []solver.Option
	includeAmounts bool

	// Of a search for whole items; otherwise zero.
	memory, mostMemory int64 // for the next run, and for any
	timeLeft           time.Duration

	solution *pb.Solution
	err      error
}

func (s *Solver) newJob(req *pb.SolveRequest) *job {
	j := &job{includeAmounts: req.GetIncludeAmounts()}
	j.problem, j.options, j.err = wire.SolveRequestFromProto(req)
	// The solver reports negative limits.
	if asked := settings.Of(j.options); j.problem.WholeItems && asked.MemoryLimit >= 0 && asked.TimeLimit >= 0 {
		j.mostMemory = min(cmp.Or(asked.MemoryLimit, solver.DefaultMemoryLimit), s.Guard.MaxSearchMemory, s.Guard.MaxMemory/2)
		j.memory, j.timeLeft = min(j.mostMemory, trialMemory), cmp.Or(asked.TimeLimit, solver.DefaultTimeLimit)
	}
	return j
}

// work returns what the limits count of j's next run.
func (j *job) work() limits.Work {
	n := len(j.problem.Values)
	w := limits.Work{Items: n, Groups: len(j.problem.Groups), Extra: j.memory}
	if j.problem.WholeItems {
		w.Extra += int64(n) * bytesPerWholeItem
	}
	if settings.Of(j.options).RatioList && n <= solver.MaxRatioListItems {
		w.Extra += int64(n) * int64(n) / 2 * bytesPerRatio
	}
	return w
}

// run solves j. A search ends by stop, with the best that it has.
func (j *job) run(ctx context.Context, stop time.Time) {
	options := j.options
	if j.memory > 0 {
		limit := max(min(j.timeLeft, time.Until(stop)), time.Nanosecond)
		options = append(slices.Clip(options), solver.MemoryLimit(j.memory), solver.TimeLimit(limit))
		defer func(start time.Time) { j.timeLeft = limit - time.Since(start) }(time.Now())
	}
	solution, err := solver.Solve(ctx, j.problem, options...)
	if err != nil {
		j.err = toStatus(ctx, err)
	} else if j.solution == nil || solution.Gap <= j.solution.GetGap() { // a second run may be short of time
		j.solution = wire.SolutionToProto(j.problem, solution, j.includeAmounts)
	}
}

// widen reports whether j's search outgrew its trial, and if so gives it all its memory.
func (j *job) widen() bool {
	if j.err != nil || j.solution.GetStatus() != pb.Status_STATUS_FEASIBLE || j.timeLeft <= 0 || j.memory == j.mostMemory {
		return false
	}
	j.memory = j.mostMemory
	return true
}
