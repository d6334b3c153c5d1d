package solver_test

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
)

// corner is a point of a value curve, in rational numbers and maximising terms.
type corner struct{ weight, value *big.Rat }

// groupedRational is a problem with groups whose amounts are read as the decimals that were typed.
type groupedRational struct{ solver.Problem }

func typedLimits(c solver.Count) (lo, hi *big.Rat) {
	least, most := c.Bounds()
	return typed(least), typed(math.Min(most, 1e9))
}

// best returns the lightest of the choices that make valueScale·q − price·a
// greatest, and the most valuable of those; or false if there is no choice.
func (r groupedRational) best(valueScale, price *big.Rat) (corner, bool) {
	n := len(r.Values)
	values, scores, amounts, order := make([]*big.Rat, n), make([]*big.Rat, n), make([]*big.Rat, n), make([]int, n)
	counts, total := make([]big.Rat, len(r.Groups)), new(big.Rat)
	take := func(j int, rooms ...*big.Rat) {
		if x := slices.MinFunc(rooms, (*big.Rat).Cmp); x.Sign() > 0 {
			for _, sum := range []*big.Rat{amounts[j], &counts[r.ItemGroups[j]], total} {
				sum.Add(sum, x)
			}
		}
	}
	for j := range n {
		if values[j] = ratOf(r.Values[j]); r.Minimize {
			values[j].Neg(values[j])
		}
		scores[j] = ratGap(ratProduct(valueScale, values[j]), ratProduct(price, ratOf(r.Weights[j])))
		if amounts[j], order[j] = new(big.Rat), j; len(r.LowerBounds) > 0 {
			take(j, typed(r.LowerBounds[j]))
		}
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(scores[j].Cmp(scores[i]), cmp.Compare(r.Weights[i], r.Weights[j]), values[j].Cmp(values[i]))
	})
	for _, j := range order {
		lo, _ := typedLimits(r.Groups[r.ItemGroups[j]].Count)
		take(j, ratGap(typed(r.UpperBound(j)), amounts[j]), ratGap(lo, &counts[r.ItemGroups[j]]))
	}
	least, most := typedLimits(r.Count)
	for _, j := range order {
		_, hi := typedLimits(r.Groups[r.ItemGroups[j]].Count)
		limit := least
		if cmp.Or(scores[j].Sign(), cmp.Compare(0, r.Weights[j]), values[j].Sign()) > 0 {
			limit = most
		}
		take(j, ratGap(typed(r.UpperBound(j)), amounts[j]), ratGap(hi, &counts[r.ItemGroups[j]]), ratGap(limit, total))
	}
	feasible := total.Cmp(least) >= 0 && total.Cmp(most) <= 0
	for g := range counts {
		lo, hi := typedLimits(r.Groups[g].Count)
		feasible = feasible && counts[g].Cmp(lo) >= 0 && counts[g].Cmp(hi) <= 0
	}
	c := corner{new(big.Rat), new(big.Rat)}
	for j, x := range amounts {
		c.weight.Add(c.weight, ratProduct(x, ratOf(r.Weights[j])))
		c.value.Add(c.value, ratProduct(x, values[j]))
	}
	return c, feasible
}

func slopeBetween(from, to corner) *big.Rat {
	return ratRatio(ratGap(to.value, from.value), ratGap(to.weight, from.weight))
}

// corners returns every point at which the slope of the curve changes, by splitting its chords.
func (r groupedRational) corners() []corner {
	one, zero := big.NewRat(1, 1), new(big.Rat)
	first, feasible := r.best(zero, one)
	if !feasible {
		return nil
	}
	found := []corner{first}
	if last, _ := r.best(one, zero); last.weight.Cmp(first.weight) > 0 {
		found = append(found, last)
	}
	for i := 0; i+1 < len(found); {
		if c, _ := r.best(one, slopeBetween(found[i], found[i+1])); c.weight.Cmp(found[i].weight) > 0 {
			found = slices.Insert(found, i+1, c)
		} else {
			i++
		}
	}
	return found
}
