package client

import (
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

// checkedSolution converts m once it is safe to index p with. Whether the
// answer is right is for solver.Verify to say.
func checkedSolution(m *pb.Solution, p solver.Problem) (solver.Solution, error) {
	if m.GetStatus() == pb.Status_STATUS_UNSPECIFIED {
		return solver.Solution{}, malformed("it has no solution")
	}
	if err := checkBasis(m.GetFull(), m.GetFractional(), len(p.Values)); err != nil {
		return solver.Solution{}, err
	}
	if err := checkExplanation(m.GetExplanation(), len(p.Values)); err != nil {
		return solver.Solution{}, err
	}
	return wire.SolutionFromProto(m), nil
}

func checkExplanation(m *pb.Explanation, n int) error {
	if m == nil {
		return nil
	}
	if len(m.GetReducedCosts()) != n || len(m.GetMinValues()) != n || len(m.GetMaxValues()) != n {
		return malformed("its explanation is not one of %d items", n)
	}
	for _, other := range m.GetAlternatives() {
		if other.GetExplanation() != nil {
			return malformed("an alternative has an explanation of its own")
		}
		if err := checkBasis(other.GetFull(), other.GetFractional(), n); err != nil {
			return err
		}
	}
	return checkBasis(m.GetTied(), nil, n)
}

// checkEvent makes sure that m is the given step of a walk over n items.
func checkEvent(m *pb.PivotEvent, step uint32, n int) error {
	switch {
	case m.GetStep() != step:
		return malformed("step %d came in place of step %d", m.GetStep(), step)
	case len(m.GetFractional()) > 1:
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
