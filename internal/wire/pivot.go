package wire

import (
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// PivotToProto converts e, with J if withFull. Call it within the Trace callback.
func PivotToProto(e solver.Pivot, withFull bool) *pb.PivotEvent {
	m := &pb.PivotEvent{
		Step:       uint32(e.Step),
		BudgetUsed: e.BudgetUsed,
		Theta:      e.Theta,
		Objective:  e.Objective,
		FromItem:   itemToProto(e.From.Item),
		ToItem:     itemToProto(e.To.Item),
		FromAmount: e.From.Amount,
		ToAmount:   e.To.Amount,
	}
	if e.Fractional.Item != solver.NoItem {
		m.Fractional = amountsToProto([]solver.ItemAmount{e.Fractional})
	}
	if withFull {
		m.Full = convertItems[uint32](e.Full())
	}
	return m
}

// PivotFromProto converts m. The caller, who keeps J across events, supplies full.
func PivotFromProto(m *pb.PivotEvent, full func() []int) solver.Pivot {
	e := solver.Pivot{
		Step:       int(m.GetStep()),
		Theta:      m.GetTheta(),
		BudgetUsed: m.GetBudgetUsed(),
		Objective:  m.GetObjective(),
		From:       solver.ItemAmount{Item: itemFromProto(m.FromItem), Amount: m.GetFromAmount()},
		To:         solver.ItemAmount{Item: itemFromProto(m.ToItem), Amount: m.GetToAmount()},
		Fractional: solver.ItemAmount{Item: solver.NoItem},
		Full:       full,
	}
	if f := m.GetFractional(); len(f) > 0 {
		e.Fractional = solver.ItemAmount{Item: int(f[0].GetItem()), Amount: f[0].GetAmount()}
	}
	return e
}

func itemToProto(j int) *uint32 {
	if j == solver.NoItem {
		return nil
	}
	return new(uint32(j))
}

func itemFromProto(j *uint32) int {
	if j == nil {
		return solver.NoItem
	}
	return int(*j)
}
