package client

import (
	"context"
	"errors"

	"google.golang.org/grpc/status"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// Result is what [Client.Solve] would have returned for one problem of a batch.
type Result struct {
	Solution solver.Solution
	Err      error
}

// SolveBatch has one replica solve the problems in parallel, and returns their
// results in order. The options apply to each. A malformed problem fails alone,
// in its Result; the returned error is a failure of the whole call.
func (c *Client) SolveBatch(ctx context.Context, problems []solver.Problem, options ...solver.Option) ([]Result, error) {
	request := &pb.SolveBatchRequest{Requests: make([]*pb.SolveRequest, len(problems))}
	for i, p := range problems {
		request.Requests[i] = wire.SolveRequestToProto(withoutNames(p), options)
	}
	response, err := callUnary(ctx, c.rpc.SolveBatch, request)
	if n := len(response.GetResults()); err == nil && n != len(problems) {
		err = malformed("it has %d results for %d problems", n, len(problems))
	}
	if err != nil {
		return nil, c.callError(ctx, err)
	}
	results := make([]Result, len(problems))
	for i, m := range response.GetResults() {
		if m.GetFailure() != nil {
			results[i].Err = c.entryError(m.GetFailure())
		} else if results[i].Solution, err = checkedSolution(m.GetSolution(), problems[i]); err != nil {
			return nil, c.callError(ctx, err)
		}
	}
	return results, nil
}

func (c *Client) entryError(m *pb.Failure) error {
	err := wire.FailureFromProto(m)
	if input, ok := errors.AsType[*solver.InputError](err); ok {
		return input
	}
	return c.statusError(status.Convert(err))
}
