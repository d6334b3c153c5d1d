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

// Answer has the fields of a CurveResponse. A client.Points converts to it.
type Answer struct {
	Budgets, Objectives, Prices []float64
	MinBudget                   float64
	Cause                       solver.Cause
	CauseGroup                  int
}

// Proto shares the lists with the message.
func (a Answer) Proto() *pb.CurveResponse {
	m := &pb.CurveResponse{Budgets: a.Budgets, Objectives: a.Objectives, Prices: a.Prices, MinBudget: a.MinBudget, Cause: pb.Cause(a.Cause)}
	if a.Cause == solver.CauseGroup {
		m.CauseGroup = new(uint32(a.CauseGroup))
	}
	return m
}

// Pick returns the curve of p at the budgets or, if there are none, at its
// vertices: all of them, or at most maxPoints.
func Pick(ctx context.Context, p solver.Problem, budgets []float64, maxPoints int) (Answer, error) {
	if err := check(budgets, maxPoints); err != nil {
		return Answer{}, err
	}
	c, err := solver.NewCurve(ctx, p)
	if err != nil {
		return Answer{}, err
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
	if len(vertices) == 0 { // a walk ends before its first step, and says why
		s, err := solver.Trace(ctx, p, nil, solver.ToEnd())
		return Answer{Cause: s.Cause, CauseGroup: s.CauseGroup}, err
	}
	n := len(budgets)
	if n == 0 {
		n = len(vertices)
	}
	a := Answer{
		Budgets: make([]float64, n), Objectives: make([]float64, n), Prices: make([]float64, n), MinBudget: vertices[0].Budget,
	}
	for i := range n {
		var v solver.Vertex
		if len(budgets) > 0 {
			v = at(c, budgets[i])
		} else {
			v = vertices[i]
		}
		a.Budgets[i], a.Objectives[i], a.Prices[i] = v.Budget, v.Objective, v.Price
	}
	return a, nil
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
