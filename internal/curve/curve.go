// Package curve picks the points of a value curve that a caller asked for. The
// server and the command line share it.
package curve

import (
	"context"
	"fmt"
	"math"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

// Points returns the curve of p at the budgets or, if there are none, at its
// vertices: all of them, or at most maxPoints.
func Points(ctx context.Context, p solver.Problem, budgets []float64, maxPoints int) (*pb.CurveResponse, error) {
	if err := check(budgets, maxPoints); err != nil {
		return nil, err
	}
	c, err := solver.NewCurve(ctx, p)
	if err != nil {
		return nil, err
	}
	var vertices []solver.Vertex
	switch {
	case len(budgets) > 0:
		vertices = c.Thin(2) // for the least budget
	case maxPoints > 0:
		vertices = c.Thin(maxPoints)
	default:
		vertices = c.Vertices()
	}
	if len(vertices) == 0 {
		return whyNone(ctx, p)
	}
	n := len(budgets)
	if n == 0 {
		n = len(vertices)
	}
	m := &pb.CurveResponse{
		Budgets: make([]float64, n), Objectives: make([]float64, n), Prices: make([]float64, n), MinBudget: vertices[0].Budget,
	}
	for i := range n {
		var v solver.Vertex
		if len(budgets) > 0 {
			v = at(c, budgets[i])
		} else {
			v = vertices[i]
		}
		m.Budgets[i], m.Objectives[i], m.Prices[i] = v.Budget, v.Objective, v.Price
	}
	return m, nil
}

func check(budgets []float64, maxPoints int) error {
	switch {
	case len(budgets) > 0 && maxPoints != 0:
		return &solver.InputError{Field: "max_points", Index: -1, Reason: "cannot be given together with budgets"}
	case maxPoints < 0 || maxPoints == 1:
		return &solver.InputError{Field: "max_points", Index: -1, Reason: fmt.Sprintf("%d is too few for the curve's two ends", maxPoints)}
	}
	for i, budget := range budgets {
		if math.IsNaN(budget) || math.IsInf(budget, 0) {
			return &solver.InputError{Field: "budgets", Index: i, Reason: fmt.Sprintf("%v is not a finite number", budget)}
		}
	}
	return nil
}

// at gives NaN below the least budget, where a 0 would pass for an answer.
func at(c *solver.Curve, budget float64) solver.Vertex {
	objective, price, feasible := c.At(budget)
	if !feasible {
		objective, price = math.NaN(), math.NaN()
	}
	return solver.Vertex{Budget: budget, Objective: objective, Price: price}
}

// whyNone asks a walk, which ends before its first step, why no budget works.
func whyNone(ctx context.Context, p solver.Problem) (*pb.CurveResponse, error) {
	s, err := solver.Trace(ctx, p, nil, solver.ToEnd())
	if err != nil {
		return nil, err
	}
	m := &pb.CurveResponse{Cause: pb.Cause(s.Cause)}
	if s.Cause == solver.CauseGroup {
		m.CauseGroup = new(uint32(s.CauseGroup))
	}
	return m, nil
}
