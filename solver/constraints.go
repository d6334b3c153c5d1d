package solver

import (
	"context"

	"github.com/knapwalk/knapwalk/internal/settings"
)

// Constraint limits the total of coefficient times amount over some items. It
// needs a Min, a Max or both, as in Max: new(3.0).
type Constraint struct {
	Name         string    // a label; no part of the answer
	Items        []int     // the items that count, each at most once; empty means all
	Coefficients []float64 // what one unit of each of them adds; empty means 1 for each
	Min, Max     *float64  // least and greatest total; nil means none
}

// Best makes [Solve] list the k best choices of whole items: the answer, then
// k − 1 in Solution.NextBest, ties included, or all that exist.
func Best(k int) Option { return func(s *settings.Settings) { s.Best = k } }

// Differ makes each choice of [Best] the best that leaves out at least d items of
// every earlier one. It needs upper bounds of at most 1.
func Differ(d int) Option { return func(s *settings.Settings) { s.Differ = d } }

func solveConstrained(context.Context, Problem, settings.Settings) (Solution, error) {
	return Solution{}, fieldError("constraints", "constraints and next best choices are not solved")
}
