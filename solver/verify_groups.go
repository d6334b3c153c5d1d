package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// verifyGroupCounts totals the amounts of each group of c and checks its count.
func verifyGroupCounts(p *Problem, c *choice) error {
	c.groups = make([]tally, len(p.Groups))
	for j, g := range p.ItemGroups {
		c.groups[g].add(1, c.amounts[j])
	}
	for g := range c.groups {
		lo, hi := p.Groups[g].Count.Bounds()
		if t := &c.groups[g]; t.total() < lo-t.play() || t.total() > hi+t.play() {
			return fmt.Errorf("the amounts of group %d total %v, outside its range of %v to %v", g, t.total(), lo, hi)
		}
	}
	return nil
}

// verifyWhole checks all that an answer with whole items shows by itself. That no
// better choice exists, or none beyond the bound, takes a search to tell.
func verifyWhole(p *Problem, s *Solution) error {
	if _, err := verifyChoice(p, s); err != nil {
		return err
	}
	for _, f := range s.Fractional {
		if f.Amount != math.Floor(f.Amount) {
			return fmt.Errorf("item %d has amount %v, which is not whole", f.Item, f.Amount)
		}
	}
	gain := s.Bound - s.Objective
	if p.Minimize {
		gain = -gain
	}
	if valid := gain == 0 || gain > 0 && s.Status == Feasible; !valid {
		return fmt.Errorf("the bound %v does not suit an objective of %v that is %v", s.Bound, s.Objective, s.Status)
	}
	size := max(math.Abs(s.Bound), math.Abs(s.Objective))
	if valid := math.Abs(s.Gap*size-gain) <= checkedTolerance*gain+math.SmallestNonzeroFloat64; !valid {
		return fmt.Errorf("the gap %v is not that between the objective %v and the bound %v", s.Gap, s.Objective, s.Bound)
	}
	return nil
}

// verifyGroupsInfeasible is verifyInfeasible for groups and whole items. With
// whole counts and bounds the lightest choice is whole, so the two are alike.
func verifyGroupsInfeasible(p *Problem, s *Solution) error {
	groups, itemGroups := p.Groups, p.ItemGroups
	if len(groups) == 0 {
		groups, itemGroups = []Group{{}}, make([]int, len(p.Values))
	}
	available := make([]tally, len(groups))
	for j, g := range itemGroups {
		available[g].add(1, p.UpperBound(j))
	}
	var least, most tally
	for g := range groups {
		lo, hi := groups[g].Count.Bounds()
		has := available[g].total()
		switch blamed := s.Cause == CauseGroup && s.CauseGroup == g; {
		case blamed && lo > has:
			return nil
		case s.Cause != CauseGroup && lo-has > checkedTolerance*lo, blamed:
			return fmt.Errorf("the cause is given as %v, but group %d has %v for a count of at least %v", s.Cause, g, has, lo)
		}
		least.add(1, min(lo, has))
		most.add(1, min(hi, has))
	}
	lo, hi := p.Count.Bounds()
	switch miss := max(lo-most.total(), least.total()-hi); {
	case s.Cause == CauseCount && miss > 0:
		return nil
	case s.Cause != CauseBudget || miss > checkedTolerance*max(lo, least.total()):
		return fmt.Errorf("the cause is given as %v, but the groups allow %v to %v for a count of %v to %v",
			s.Cause, least.total(), most.total(), lo, hi)
	}
	weight, play := lightestInGroups(p, groups, itemGroups)
	if valid := math.Abs(weight.total()-s.MinBudget) <= weight.play()+play; !valid {
		return fmt.Errorf("the lightest choice weighs %v, not the stated %v", weight.total(), s.MinBudget)
	}
	if s.MinBudget+weight.underflow <= p.Budget {
		return fmt.Errorf("the lightest choice weighs %v, which fits the budget of %v", weight.total(), p.Budget)
	}
	return nil
}

// lightestInGroups returns the weight of the lightest choice, and the weight that
// the tolerance of the counts can add to it or spare.
func lightestInGroups(p *Problem, groups []Group, itemGroups []int) (weight tally, play float64) {
	order := make([]int, len(p.Values))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p.Weights[i], p.Weights[j]) })
	var total tally
	weight = tallyFor(p.Weights)
	counts, amounts := make([]tally, len(groups)), make([]float64, len(order))
	roomIn := func(t *tally, limit float64, j int) float64 {
		room, dust := (limit-t.sum)-t.lost, checkedTolerance*limit
		if room >= -dust && room <= p.UpperBound(j)+dust && !math.IsInf(limit, 1) {
			play += dust * math.Abs(p.Weights[j])
		}
		return room
	}
	take := func(j int, room float64) {
		if x := min(room, p.UpperBound(j)-amounts[j]); x > 0 {
			amounts[j] += x
			weight.add(p.Weights[j], x)
			counts[itemGroups[j]].add(1, x)
			total.add(1, x)
		}
	}
	for _, j := range order {
		lo, _ := groups[itemGroups[j]].Count.Bounds()
		take(j, roomIn(&counts[itemGroups[j]], lo, j))
	}
	for _, j := range order {
		_, hi := groups[itemGroups[j]].Count.Bounds()
		limit, most := p.Count.Bounds()
		if p.Weights[j] < 0 {
			limit = most
		}
		take(j, min(roomIn(&counts[itemGroups[j]], hi, j), roomIn(&total, limit, j)))
	}
	return weight, play
}
