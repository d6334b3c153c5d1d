package families

import (
	"math/rand/v2"

	"github.com/knapwalk/knapwalk/solver"
)

// Shape is one way of grouping items, with a family for each kind of item.
type Shape struct{ Uniform, Correlated, Tied Family }

// The shapes of grouped problems. Their budgets lie 45% of the way from the lightest choice to the most valuable.
var (
	// Offers allows at most one of 5 adjacent items in each group.
	Offers = shape("one of 5", func(p *solver.Problem, _ *rand.Rand) {
		assign(p, (len(p.Values)+4)/5, func(j int) int { return j / 5 }, func(int) solver.Count { return solver.AtMost(1) })
		p.Count = solver.Count{}
	})
	// FewGroups has 10 groups in any order, each with a range of its own, and an overall count.
	FewGroups = shape("10 groups", func(p *solver.Problem, rng *rand.Rand) {
		size := float64(len(p.Values)) / 10
		assign(p, 10, func(int) int { return rng.IntN(10) }, func(g int) solver.Count {
			least := size * (0.08 + 0.03*float64(g))
			return solver.Between(least, least+size/10)
		})
	})
	// ManyGroups has groups of 10 in any order, with 1 to 4 from each, and an overall count.
	ManyGroups = shape("groups of 10", func(p *solver.Problem, rng *rand.Rand) {
		order := rng.Perm(len(p.Values))
		assign(p, (len(order)+9)/10, func(j int) int { return order[j] / 10 }, func(int) solver.Count { return solver.Between(1, 4) })
	})
)

// Grouped lists the families of all shapes.
var Grouped = []Family{
	Offers.Uniform, Offers.Correlated, Offers.Tied,
	FewGroups.Uniform, FewGroups.Correlated, FewGroups.Tied,
	ManyGroups.Uniform, ManyGroups.Correlated, ManyGroups.Tied,
}

func shape(name string, group func(*solver.Problem, *rand.Rand)) Shape {
	family := func(kind string, item func(*rand.Rand) (q, a float64)) Family {
		return Family{name + ", " + kind, func(n int, rng *rand.Rand) solver.Problem {
			p := draw(n, rng, item)
			group(&p, rng)
			return withBindingBudget(p)
		}}
	}
	return Shape{
		family("uniform", func(rng *rand.Rand) (q, a float64) { return spread(rng), spread(rng) }),
		family("strongly correlated", func(rng *rand.Rand) (q, a float64) { a = integer(rng); return a + 100, a }),
		family("64 kinds of item", func(rng *rand.Rand) (q, a float64) { return few(rng), few(rng) }),
	}
}

func assign(p *solver.Problem, groups int, groupOf func(j int) int, count func(g int) solver.Count) {
	p.Groups, p.ItemGroups = make([]solver.Group, groups), make([]int, len(p.Values))
	for g := range p.Groups {
		p.Groups[g].Count = count(g)
	}
	for j := range p.ItemGroups {
		p.ItemGroups[j] = groupOf(j)
	}
}
