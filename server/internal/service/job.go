package service

import (
	"context"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// bytesPerRatio is the memory of the ratio list for each pair of items.
const bytesPerRatio = 40

// job is one problem with its options, within the server's limits.
type job struct {
	problem solver.Problem
	options []solver.Option
}

// load is what the limits count of one job or several.
type load struct {
	limits.Work
	groups int
}

// newJob takes the results of a conversion from the wire.
func (s *Solver) newJob(p solver.Problem, options []solver.Option, err error) (job, error) {
	return job{p, options}, err
}

func (j job) load() load {
	n := len(j.problem.Values)
	l := load{Work: limits.Work{Items: n}}
	if settings.Of(j.options).RatioList && n <= solver.MaxRatioListItems {
		l.Extra = int64(n) * int64(n) / 2 * bytesPerRatio
	}
	return l
}

func (j job) solve(ctx context.Context, includeAmounts bool) (*pb.Solution, error) {
	solution, err := solver.Solve(ctx, j.problem, j.options...)
	if err != nil {
		return nil, err
	}
	return wire.SolutionToProto(j.problem, solution, includeAmounts), nil
}
