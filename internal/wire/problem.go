// Package wire converts between the schema's messages and the solver's types.
// Slices of numbers are shared, not copied.
package wire

import (
	"math"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// ProblemFromProto makes the checks that only a message can fail; the solver
// makes the rest. The budget may be absent only with toEnd.
func ProblemFromProto(m *pb.Problem, toEnd bool) (solver.Problem, error) {
	if m == nil {
		return solver.Problem{}, invalid("problem", "is missing")
	}
	if m.Budget == nil && !toEnd {
		return solver.Problem{}, invalid("budget", "is missing")
	}
	count, ok := countFromProto(m.Count, m.MinCount, m.MaxCount)
	if !ok {
		return solver.Problem{}, invalid("count", "cannot be given together with min_count or max_count")
	}
	return solver.Problem{
		Values:      m.GetValues(),
		Weights:     m.GetWeights(),
		Budget:      m.GetBudget(),
		Count:       count,
		UpperBounds: m.GetUpperBounds(),
		Minimize:    m.GetMinimize(),
		Names:       m.GetNames(),
	}, nil
}

// ProblemToProto is the inverse of ProblemFromProto.
func ProblemToProto(p solver.Problem) *pb.Problem {
	m := &pb.Problem{
		Values:      p.Values,
		Weights:     p.Weights,
		Budget:      &p.Budget,
		UpperBounds: p.UpperBounds,
		Minimize:    p.Minimize,
		Names:       p.Names,
	}
	m.Count, m.MinCount, m.MaxCount = countToProto(p.Count)
	return m
}

// countFromProto fails if both an exact count and a range are given.
func countFromProto(exact, lo, hi *float64) (_ solver.Count, ok bool) {
	switch {
	case exact != nil:
		return solver.Exactly(*exact), lo == nil && hi == nil
	case lo != nil && hi != nil:
		return solver.Between(*lo, *hi), true
	case lo != nil:
		return solver.AtLeast(*lo), true
	case hi != nil:
		return solver.AtMost(*hi), true
	}
	return solver.Count{}, true
}

func countToProto(c solver.Count) (exact, lo, hi *float64) {
	least, most := c.Bounds()
	switch {
	case !c.IsSet():
		return nil, nil, nil
	case c == solver.Exactly(least), math.IsNaN(least) && math.IsNaN(most):
		return &least, nil, nil
	case c == solver.AtLeast(least):
		return nil, &least, nil
	}
	return nil, &least, &most
}

func invalid(field, reason string) error {
	return &solver.InputError{Field: field, Index: -1, Reason: reason}
}
