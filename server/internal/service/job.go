package service

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// Most searches for whole items need a sliver of their memory limit, and to hold
// all of it would leave room for only a handful of calls. So a search first runs
// within trialMemory, and only one that outgrows that holds its limit and starts again.
const trialMemory = 4 << 20

// job is one problem to solve, and its outcome so far.
type job struct {
	request *pb.SolveRequest
	problem solver.Problem
	options []solver.Option
	asked   settings.Settings

	// Of a search for whole items; otherwise zero.
	memory, mostMemory int64 // for the next run, and for any
	timeLeft           time.Duration

	solution *pb.Solution
	err      error
}

func (s *Solver) newJob(req *pb.SolveRequest) *job {
	j := &job{request: req}
	j.problem, j.options, j.err = wire.SolveRequestFromProto(req)
	// The solver reports negative limits.
	if j.asked = settings.Of(j.options); j.problem.WholeItems && j.asked.MemoryLimit >= 0 && j.asked.TimeLimit >= 0 {
		j.mostMemory = min(cmp.Or(j.asked.MemoryLimit, solver.DefaultMemoryLimit), s.Guard.MaxSearchMemory, s.Guard.MaxMemory/2)
		j.memory, j.timeLeft = min(j.mostMemory, trialMemory), cmp.Or(j.asked.TimeLimit, solver.DefaultTimeLimit)
	}
	return j
}

func (j *job) isSearch() bool { return j.memory > 0 }

// run solves j. A search ends with searching, and gives the best that it has.
func (j *job) run(ctx, searching context.Context, call *limits.Call) {
	options := j.options
	if j.isSearch() {
		search, start := call.Search(), time.Now()
		stop, _ := searching.Deadline()
		limit := max(min(j.timeLeft, stop.Sub(start)), time.Nanosecond)
		options = append(slices.Clip(options), solver.MemoryLimit(j.memory), solver.TimeLimit(limit), func(s *settings.Settings) {
			s.Watch = func(_, _ float64) bool { return !search.Share(searching) }
			s.StopAtMemory = j.memory < j.mostMemory
		})
		defer func() {
			search.Close()
			j.timeLeft = limit - time.Since(start) + search.Waited
		}()
	}
	solution, err := solver.Solve(ctx, j.problem, options...)
	if limit, ok := errors.AsType[*solver.LimitError](err); ok && j.solution != nil {
		j.solution.StoppedBy = pb.StoppedBy(limit.StoppedBy)
		return
	}
	if j.err = err; err != nil {
		return
	}
	// A second run may be short of time, and then the trial's answer stands.
	m := wire.SolutionToProto(j.problem, solution, j.request.GetIncludeAmounts())
	if j.solution != nil && solution.StoppedBy != 0 && (m.GetGap() > j.solution.GetGap() || len(m.GetNextBest()) < len(j.solution.GetNextBest())) {
		j.solution.StoppedBy = m.GetStoppedBy()
		return
	}
	j.solution = m
}

// stoppedBy returns the limit that ended j's search, with a choice or without.
func (j *job) stoppedBy() solver.StoppedBy {
	if limit, ok := errors.AsType[*solver.LimitError](j.err); ok {
		return limit.StoppedBy
	}
	return solver.StoppedBy(j.solution.GetStoppedBy())
}

// widen reports whether j's search outgrew its trial, and if so gives it all its memory.
func (j *job) widen() bool {
	if j.stoppedBy() != solver.StoppedByMemory || j.memory == j.mostMemory {
		return false
	}
	j.memory = j.mostMemory
	return true
}

// endedWith makes j say that what ended searching ended its search.
func (j *job) endedWith(searching context.Context) {
	by := solver.StoppedByTime
	if errors.Is(context.Cause(searching), limits.ErrShutdown) {
		by = solver.StoppedByShutdown
	}
	if j.err != nil {
		j.err = &solver.LimitError{StoppedBy: by}
	}
	for _, m := range append([]*pb.Solution{j.solution}, j.solution.GetNextBest()...) {
		if m.GetStoppedBy() != 0 {
			m.StoppedBy = pb.StoppedBy(by)
		}
	}
}
