package solver

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Curve is the optimal objective as a function of the budget, z(T). It is piecewise
// linear, and level beyond its last vertex. A Curve is safe for concurrent use.
type Curve struct {
	vertices []Vertex
	reach    []float64 // the least budget that each vertex fits, within Tolerance
}

// Vertex is a point of a [Curve] where the basis changes.
type Vertex struct {
	Budget    float64 // T
	Objective float64 // z(T)
	Price     float64 // slope of the curve from here to the next vertex; 0 at the last
}

// NewCurve builds the curve of p, whose budget plays no part, from one [Trace].
// Groups and whole items give an [*InputError]. If no budget can meet the count,
// the curve has no vertices.
func NewCurve(ctx context.Context, p Problem) (*Curve, error) {
	if err := p.requirePlain("the value curve"); err != nil {
		return nil, err
	}
	c := &Curve{}
	amounts := make([]float64, len(p.Values))
	var gross exact.Sum // Σ|a·x|
	set := func(x ItemAmount) {
		if x.Item != NoItem {
			size := math.Abs(p.Weights[x.Item])
			gross.Add(-float64(size * amounts[x.Item]))
			gross.Add(float64(size * x.Amount))
			amounts[x.Item] = x.Amount
		}
	}
	reach := math.Inf(-1)
	_, err := Trace(ctx, p, func(e Pivot) error {
		if e.Step == 0 {
			for _, j := range e.Full() {
				set(ItemAmount{j, p.UpperBound(j)})
			}
			set(e.Fractional)
		} else {
			set(e.From)
			set(e.To)
			c.vertices[e.Step-1].Price = e.Theta
		}
		reach = max(reach, e.BudgetUsed-float64(Tolerance*gross.Value()))
		c.vertices, c.reach = append(c.vertices, Vertex{Budget: e.BudgetUsed, Objective: e.Objective}), append(c.reach, reach)
		return nil
	}, ToEnd())
	if err != nil {
		return nil, err
	}
	return c, nil
}

// At returns the objective and the budget price that [Solve] gives for a budget, to
// within rounding, in O(log n). At a vertex the price is the one to its right. Below
// the first vertex, and for NaN, feasible is false and the numbers are 0.
func (c *Curve) At(budget float64) (objective, price float64, feasible bool) {
	if len(c.reach) == 0 || !(budget >= c.reach[0]) {
		return 0, 0, false
	}
	next := sort.Search(len(c.reach), func(i int) bool { return c.reach[i] > budget })
	near := c.vertices[next-1]
	if next == len(c.vertices) || budget <= near.Budget {
		return near.Objective, near.Price, true
	}
	far, price := c.vertices[next], near.Price
	if far.Budget-budget < budget-near.Budget { // the nearer end rounds less
		near, far = far, near
	}
	share := (budget - near.Budget) / (far.Budget - near.Budget)
	return near.Objective + float64(share*(far.Objective-near.Objective)), price, true
}

// Vertices returns a copy of the vertices, one for each [Pivot] of the walk. The
// first has the least budget that works. Neighbours share a price where items are tied.
func (c *Curve) Vertices() []Vertex { return slices.Clone(c.vertices) }
