package client

import (
	"slices"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// checkedSolution converts m once it is safe to index p with. Whether the
// answer is right is for solver.Verify to say.
func checkedSolution(m *pb.Solution, p solver.Problem) (solver.Solution, error) {
	if err := checkSolution(m, p); err != nil {
		return solver.Solution{}, err
	}
	return wire.SolutionFromProto(m), nil
}

func checkSolution(m *pb.Solution, p solver.Problem) error {
	switch groups, prices := len(p.Groups), len(m.GetGroupPrices()); {
	case m.GetStatus() == pb.Status_STATUS_UNSPECIFIED:
		return malformed("it has no solution")
	case m.GetCause() == pb.Cause_CAUSE_GROUP && uint64(m.GetCauseGroup()) >= uint64(groups):
		return malformed("it names group %d of %d", m.GetCauseGroup(), groups)
	case prices != 0 && prices != groups:
		return malformed("it has %d prices for %d groups", prices, groups)
	}
	if err := checkConstraints(m, len(p.Constraints)); err != nil {
		return err
	}
	if err := checkBasis(m.GetFull(), m.GetFractional(), len(p.Values)); err != nil {
		return err
	}
	for _, other := range slices.Concat(m.GetNextBest(), m.GetExplanation().GetAlternatives()) {
		if err := checkSolution(other, p); err != nil {
			return err
		}
	}
	return checkExplanation(m.GetExplanation(), p)
}

func checkConstraints(m *pb.Solution, constraints int) error {
	if prices := len(m.GetConstraintPrices()); prices != 0 && prices != constraints {
		return malformed("it has %d prices for %d constraints", prices, constraints)
	}
	for _, c := range m.GetConflict() {
		if uint64(c) >= uint64(constraints) {
			return malformed("it names constraint %d of %d", c, constraints)
		}
	}
	return nil
}

func checkExplanation(m *pb.Explanation, p solver.Problem) error {
	if m == nil {
		return nil
	}
	for _, list := range [][]float64{m.GetReducedCosts(), m.GetMinValues(), m.GetMaxValues()} {
		if len(list) != len(p.Values) {
			return malformed("it explains %d items of %d", len(list), len(p.Values))
		}
	}
	return checkBasis(m.GetTied(), nil, len(p.Values))
}

// checkEvent makes sure that m is the given step of a walk of p.
func checkEvent(m *pb.PivotEvent, step uint32, p solver.Problem) error {
	n := len(p.Values)
	switch {
	case m.GetStep() != step:
		return malformed("step %d came in place of step %d", m.GetStep(), step)
	case len(m.GetFractional()) > 1 && !wire.ManyFractional(p):
		return malformed("step %d has %d fractional items", step, len(m.GetFractional()))
	}
	// An absent item reads as 0, which every problem has.
	if err := checkItem(max(m.GetFromItem(), m.GetToItem()), n); err != nil {
		return err
	}
	return checkBasis(m.GetFull(), m.GetFractional(), n)
}

func checkBasis(full []uint32, fractional []*pb.ItemAmount, n int) error {
	for _, j := range full {
		if err := checkItem(j, n); err != nil {
			return err
		}
	}
	for _, f := range fractional {
		if err := checkItem(f.GetItem(), n); err != nil {
			return err
		}
	}
	return nil
}

func checkItem(j uint32, n int) error {
	if uint64(j) >= uint64(n) {
		return malformed("it names item %d of %d", j, n)
	}
	return nil
}
