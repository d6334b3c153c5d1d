package families

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// Lineup picks nine whole players by position under a salary cap. Salaries are
// multiples of 100, most of them low, and points follow them loosely in steps of 0.01.
var Lineup = Family{"line-up", lineup}

// Pisinger lists his three classic classes with whole items and numbers up to
// 1,000. As in his first instance of each, the budget is 1/101 of all weight. The
// exact count is that of the greedy choice by value per weight.
var Pisinger = []Family{
	{"uncorrelated", pisinger(func(_ float64, rng *rand.Rand) float64 { return integer(rng) })},
	{"weakly correlated", pisinger(func(a float64, rng *rand.Rand) float64 { return max(1, a+float64(rng.IntN(201)-100)) })},
	{"strongly correlated", pisinger(func(a float64, _ *rand.Rand) float64 { return a + 100 })},
}

func lineup(n int, rng *rand.Rand) solver.Problem {
	p := solver.Problem{Budget: 50000, Count: solver.Exactly(9), WholeItems: true, Groups: []solver.Group{
		{Name: "QB", Count: solver.Exactly(1)},
		{Name: "RB", Count: solver.Between(2, 3)},
		{Name: "WR", Count: solver.Between(3, 4)},
		{Name: "TE", Count: solver.Between(1, 2)},
		{Name: "DST", Count: solver.Exactly(1)},
	}}
	roster := []int{0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4}
	salaries := [][2]float64{{4000, 8500}, {3000, 9500}, {3000, 9200}, {2500, 7500}, {2000, 4000}}
	for j := range n {
		g := roster[j%len(roster)]
		lo, hi := salaries[g][0], salaries[g][1]
		salary := 100 * math.Round((lo+(hi-lo)*math.Pow(rng.Float64(), 2.5))/100)
		points := max(0, math.Round(100*(salary/1000*2.6-2+2.5*rng.NormFloat64()))/100)
		p.Values, p.Weights, p.ItemGroups = append(p.Values, points), append(p.Weights, salary), append(p.ItemGroups, g)
	}
	return p
}

func pisinger(value func(a float64, rng *rand.Rand) float64) func(int, *rand.Rand) solver.Problem {
	return func(n int, rng *rand.Rand) solver.Problem {
		p := draw(n, rng, func(rng *rand.Rand) (q, a float64) { a = integer(rng); return value(a, rng), a })
		order, total := make([]int, n), 0.0
		for j, a := range p.Weights {
			order[j], total = j, total+a
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(p.Values[j]*p.Weights[i], p.Values[i]*p.Weights[j]) })
		p.Budget, p.WholeItems = max(math.Floor(total/101), 1000), true
		count, room := 0.0, p.Budget
		for _, j := range order {
			if p.Weights[j] <= room {
				count, room = count+1, room-p.Weights[j]
			}
		}
		p.Count = solver.Exactly(count)
		return p
	}
}

// InGroups deals the items of p at random into groups of equal size, each with the given count.
func InGroups(p solver.Problem, groups int, count solver.Count) solver.Problem {
	n := len(p.Values)
	p.Groups, p.ItemGroups = slices.Repeat([]solver.Group{{Count: count}}, groups), rand.New(rand.NewPCG(1, uint64(n))).Perm(n)
	for j := range p.ItemGroups {
		p.ItemGroups[j] %= groups
	}
	return p
}

// AnyCount lists Pisinger's classes as 0/1 knapsacks, with numbers up to 1,000 and
// a budget of half of all weight.
var AnyCount = []Family{
	anyCount(Family{"uncorrelated", byWeight(func(_ float64, rng *rand.Rand) float64 { return integer(rng) })}),
	anyCount(hard("weakly correlated")),
	anyCount(hard("strongly correlated")),
	anyCount(hard("inverse strongly correlated")),
	anyCount(Family{"almost strongly correlated", byWeight(func(a float64, rng *rand.Rand) float64 { return a + 98 + float64(rng.IntN(5)) })}),
	anyCount(hard("subset sum")),
	anyCount(Family{"similar weights", byItem(func(rng *rand.Rand) (q, a float64) { return integer(rng), float64(100_000 + rng.IntN(101)) })}),
	anyCount(Family{"spanner, uncorrelated", spannerOf(func(_ float64, rng *rand.Rand) float64 { return integer(rng) })}),
	anyCount(Family{"spanner, weakly correlated", spannerOf(func(a float64, rng *rand.Rand) float64 { return max(1, a+float64(rng.IntN(201)-100)) })}),
	anyCount(hard("spanner")),
	anyCount(Family{"multiple strongly correlated", byWeight(func(a float64, _ *rand.Rand) float64 {
		return a + 200 + 100*max(1-math.Mod(a, 6), 0)
	})}),
	anyCount(hard("profit ceiling")),
	anyCount(hard("circle")),
	// kplib rounds its profit ceiling down, and its circle is a line but for rounding.
	anyCount(Family{"profit ceiling as in kplib", byWeight(func(a float64, _ *rand.Rand) float64 { return 3 * math.Floor(a/3) })}),
	anyCount(Family{"circle as in kplib", byWeight(func(a float64, _ *rand.Rand) float64 { return math.Floor(2.0 / 3 * math.Sqrt(999) * a) })}),
}

// spannerOf makes all items multiples of two, whose values follow the given rule.
func spannerOf(value func(a float64, rng *rand.Rand) float64) func(int, *rand.Rand) solver.Problem {
	return func(n int, rng *rand.Rand) solver.Problem {
		weights := [2]float64{integer(rng), integer(rng)}
		values := [2]float64{value(weights[0], rng), value(weights[1], rng)}
		return draw(n, rng, func(rng *rand.Rand) (q, a float64) {
			base, multiple := rng.IntN(2), float64(1+rng.IntN(10))
			return multiple * math.Ceil(values[base]/11), multiple * math.Ceil(weights[base]/11)
		})
	}
}

func hard(name string) Family {
	return Hard[slices.IndexFunc(Hard, func(f Family) bool { return f.Name == name })]
}

func anyCount(f Family) Family {
	return Family{f.Name, func(n int, rng *rand.Rand) solver.Problem {
		p, total := f.build(n, rng), 0.0
		for _, a := range p.Weights {
			total += a
		}
		p.Budget, p.Count, p.WholeItems = math.Floor(total/2), solver.AtLeast(0), true
		return p
	}}
}

// MultipleChoice takes one of each 10 adjacent items, whose weights are integers up to 1,000.
var MultipleChoice = []Family{
	multipleChoice("uncorrelated", func(_ float64, rng *rand.Rand) float64 { return integer(rng) }),
	multipleChoice("weakly correlated", func(a float64, rng *rand.Rand) float64 { return max(1, a+float64(rng.IntN(21)-10)) }),
	multipleChoice("subset sum", func(a float64, _ *rand.Rand) float64 { return a }),
}

func multipleChoice(name string, value func(a float64, rng *rand.Rand) float64) Family {
	return Family{name, func(n int, rng *rand.Rand) solver.Problem {
		p := byWeight(value)(n, rng)
		assign(&p, (n+9)/10, func(j int) int { return j / 10 }, func(int) solver.Count { return solver.Exactly(1) })
		p.Budget, p.Count, p.WholeItems = float64(300*len(p.Groups)), solver.Count{}, true
		return p
	}}
}

// NearLine has weights of six digits, values of twice those plus 2 or 3, and an exact count.
// Few bounds tell its choices apart, so it is among the slowest kinds of whole items.
var NearLine = Family{"a unit off one line", func(n int, rng *rand.Rand) solver.Problem {
	p := draw(n, rng, func(rng *rand.Rand) (q, a float64) {
		a = float64(1 + rng.IntN(1_000_000))
		return 2*a + float64(2+rng.IntN(2)), a
	})
	p.Budget, p.Count, p.WholeItems = float64(200_000*n), solver.Exactly(float64(2*n/5)), true
	return p
}}
