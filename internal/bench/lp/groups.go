package main

import (
	"fmt"

	"github.com/knapwalk/knapwalk/internal/families"
)

// measureGroups times Solve on each shape of groups. Correlated and tied items may take five times the target.
func (r *results) measureGroups() {
	for _, c := range []struct {
		shape  families.Shape
		items  int
		target float64
	}{
		{families.Offers, 5 * large, 0.6},
		{families.FewGroups, large, 0.15},
		{families.ManyGroups, large, 0.5},
	} {
		for i, family := range []families.Family{c.shape.Uniform, c.shape.Correlated, c.shape.Tied} {
			if !isChosen(family) {
				continue
			}
			target := c.target
			if i > 0 {
				target *= 5
			}
			cost := batch{family.New(c.items, *seed), family.New(c.items, *seed+1)}.cost(5)
			what := fmt.Sprintf("Solve, %d × 10⁶ items, %s", c.items/large, family.Name)
			r.atMost(what, cost.seconds, cost.seconds/r.sort, target, " sorts")
		}
	}
}
