// Package wire converts between the schema's messages and the solver's types.
// Slices of numbers are shared, not copied.
package wire

import (
	"math"
	"slices"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// ProblemFromProto makes the checks that only a message can fail; the solver
// makes the rest. The budget may be absent with toEnd, or along with the weights.
func ProblemFromProto(m *pb.Problem, toEnd bool) (solver.Problem, error) {
	if m == nil {
		return solver.Problem{}, invalid("problem", "is missing")
	}
	switch weightless := len(m.GetConstraints()) > 0 && len(m.GetWeights()) == 0; {
	case m.Budget == nil && !toEnd && !weightless:
		return solver.Problem{}, invalid("budget", "is missing")
	case m.Budget != nil && weightless:
		return solver.Problem{}, invalid("weights", "is missing, though there is a budget")
	}
	count, ok := countFromProto(m.Count, m.MinCount, m.MaxCount)
	if !ok {
		return solver.Problem{}, invalid("count", bothCounts)
	}
	groups, err := groupsFromProto(m.GetGroups())
	if err != nil {
		return solver.Problem{}, err
	}
	return solver.Problem{
		Values:      m.GetValues(),
		Weights:     m.GetWeights(),
		Budget:      m.GetBudget(),
		Count:       count,
		UpperBounds: m.GetUpperBounds(),
		Minimize:    m.GetMinimize(),
		Names:       m.GetNames(),
		Groups:      groups,
		ItemGroups:  convertItems[int](m.GetItemGroups()),
		WholeItems:  m.GetWholeItems(),
		LowerBounds: m.GetLowerBounds(),
		Constraints: constraintsFromProto(m.GetConstraints()),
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
		Groups:      groupsToProto(p.Groups),
		ItemGroups:  indicesToProto(p.ItemGroups),
		WholeItems:  p.WholeItems,
		LowerBounds: p.LowerBounds,
		Constraints: constraintsToProto(p.Constraints),
	}
	if len(p.Constraints) > 0 && len(p.Weights) == 0 && p.Budget == 0 {
		m.Budget = nil
	}
	m.Count, m.MinCount, m.MaxCount = countToProto(p.Count)
	return m
}

const bothCounts = "cannot be given together with min_count or max_count"

func groupsFromProto(groups []*pb.Group) ([]solver.Group, error) {
	out := slices.Grow([]solver.Group(nil), len(groups))
	for g, m := range groups {
		if m == nil {
			m = &pb.Group{}
		}
		count, ok := countFromProto(m.Count, m.MinCount, m.MaxCount)
		if !ok {
			return nil, &solver.InputError{Field: "groups", Index: g, Reason: "count " + bothCounts}
		}
		out = append(out, solver.Group{Name: m.GetName(), Count: count})
	}
	return out, nil
}

func groupsToProto(groups []solver.Group) []*pb.Group {
	out := slices.Grow([]*pb.Group(nil), len(groups))
	for _, g := range groups {
		m := &pb.Group{Name: g.Name}
		m.Count, m.MinCount, m.MaxCount = countToProto(g.Count)
		out = append(out, m)
	}
	return out
}

func constraintsFromProto(constraints []*pb.Constraint) []solver.Constraint {
	out := slices.Grow([]solver.Constraint(nil), len(constraints))
	for _, m := range constraints {
		if m == nil {
			m = &pb.Constraint{}
		}
		out = append(out, solver.Constraint{
			Name: m.GetName(), Items: convertItems[int](m.GetItems()), Coefficients: m.GetCoefficients(), Min: m.Min, Max: m.Max,
		})
	}
	return out
}

func constraintsToProto(constraints []solver.Constraint) []*pb.Constraint {
	out := slices.Grow([]*pb.Constraint(nil), len(constraints))
	for _, c := range constraints {
		out = append(out, &pb.Constraint{Name: c.Name, Items: indicesToProto(c.Items), Coefficients: c.Coefficients, Min: c.Min, Max: c.Max})
	}
	return out
}

// indicesToProto keeps an index that the field cannot hold from wrapping round to a valid one.
func indicesToProto(indices []int) []uint32 {
	out := convertItems[uint32](indices)
	for i, index := range indices {
		if uint64(index) > math.MaxUint32 {
			out[i] = math.MaxUint32
		}
	}
	return out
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
