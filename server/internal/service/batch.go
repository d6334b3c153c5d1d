package service

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// SolveBatch implements pb.SolverServiceServer.
func (s *Solver) SolveBatch(ctx context.Context, req *pb.SolveBatchRequest) (*pb.SolveBatchResponse, error) {
	ctx, call, end := s.begin(ctx, limits.Solving)
	defer end()
	requests := req.GetRequests()
	if err := s.Guard.CheckList("requests", len(requests)); err != nil {
		return nil, err
	}

	results := make([]*pb.SolveResult, len(requests))
	jobs := make([]job, len(requests))
	total := load{Work: limits.Work{Entries: len(requests)}}
	var allExtra, mostExtra int64
	for i, request := range requests {
		var err error
		if jobs[i], err = s.newJob(wire.SolveRequestFromProto(request)); err != nil {
			results[i] = failed(err)
			continue
		}
		l := jobs[i].load()
		total.Items += l.Items
		total.groups += l.groups
		allExtra, mostExtra = allExtra+l.Extra, max(mostExtra, l.Extra)
	}
	// Fewer workers take on problems that need much memory each.
	workers := min(runtime.GOMAXPROCS(0), len(requests))
	if share := s.Guard.MaxMemory / 2; allExtra > share {
		workers = int(min(int64(workers), max(1, share/mostExtra)))
	}
	total.Extra = min(allExtra, int64(workers)*mostExtra)
	if err := s.admit(ctx, call, total); err != nil {
		return nil, err
	}

	var next atomic.Int64
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(jobs)); i = next.Add(1) - 1 {
				if results[i] == nil {
					results[i] = s.solveEntry(ctx, jobs[i], requests[i].GetIncludeAmounts())
				}
			}
		})
	}
	group.Wait()
	if ctx.Err() != nil {
		return nil, limits.Ended(ctx)
	}
	return &pb.SolveBatchResponse{Results: results}, nil
}

// solveEntry recovers from a panic, which no interceptor could catch on this goroutine.
func (s *Solver) solveEntry(ctx context.Context, j job, includeAmounts bool) (result *pb.SolveResult) {
	if ctx.Err() != nil {
		return nil
	}
	defer func() {
		if value := recover(); value != nil {
			result = failed(s.Recover(ctx, value))
		}
	}()
	solution, err := j.solve(ctx, includeAmounts)
	if err != nil {
		return failed(toStatus(ctx, err))
	}
	return &pb.SolveResult{Outcome: &pb.SolveResult_Solution{Solution: solution}}
}

func failed(err error) *pb.SolveResult {
	return &pb.SolveResult{Outcome: &pb.SolveResult_Failure{Failure: wire.FailureToProto(err)}}
}
