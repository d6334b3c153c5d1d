package wire

import (
	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

func explanationToProto(p solver.Problem, e *solver.Explanation, includeAmounts bool) *pb.Explanation {
	if e == nil {
		return nil
	}
	m := &pb.Explanation{
		ReducedCosts:     e.ReducedCosts,
		MinValues:        make([]float64, len(e.ValueRanges)),
		MaxValues:        make([]float64, len(e.ValueRanges)),
		Budget:           priceRangeToProto(e.Budget),
		Count:            priceRangeToProto(e.Count),
		Unique:           e.Unique,
		Tied:             convertItems[uint32](e.Tied),
		Alternatives:     solutionsToProto(p, e.Alternatives, includeAmounts),
		MoreAlternatives: e.MoreAlternatives,
	}
	for j, r := range e.ValueRanges {
		m.MinValues[j], m.MaxValues[j] = r.Min, r.Max
	}
	return m
}

func explanationFromProto(m *pb.Explanation) *solver.Explanation {
	if m == nil {
		return nil
	}
	e := &solver.Explanation{
		ReducedCosts:     m.GetReducedCosts(),
		ValueRanges:      make([]solver.Range, min(len(m.GetMinValues()), len(m.GetMaxValues()))),
		Budget:           priceRangeFromProto(m.GetBudget()),
		Count:            priceRangeFromProto(m.GetCount()),
		Unique:           m.GetUnique(),
		Tied:             convertItems[int](m.GetTied()),
		Alternatives:     solutionsFromProto(m.GetAlternatives()),
		MoreAlternatives: m.GetMoreAlternatives(),
	}
	for j := range e.ValueRanges {
		e.ValueRanges[j] = solver.Range{Min: m.GetMinValues()[j], Max: m.GetMaxValues()[j]}
	}
	return e
}

func priceRangeToProto(r solver.PriceRange) *pb.PriceRange {
	return &pb.PriceRange{Min: r.Min, Max: r.Max, LeftPrice: r.LeftPrice, RightPrice: r.RightPrice}
}

func priceRangeFromProto(m *pb.PriceRange) solver.PriceRange {
	return solver.PriceRange{Min: m.GetMin(), Max: m.GetMax(), LeftPrice: m.GetLeftPrice(), RightPrice: m.GetRightPrice()}
}
