package model

import (
	"cmp"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
)

// Part is an amount of one item.
type Part struct {
	Item   int
	Amount float64
}

func comparePart(p, q Part) int { return cmp.Compare(p.Item, q.Item) }

// Choice gives every item an amount.
type Choice struct {
	Full  bitset.Set // the items at their upper bound; never one whose bound is 0
	Parts []Part     // those between 0 and their bound, ascending
}

// Amounts returns the amount of every item of m.
func (c *Choice) Amounts(m *Model) []float64 {
	x := make([]float64, len(m.Values))
	for j := range c.Full.All() {
		x[j] = m.UpperBound(j)
	}
	for _, p := range c.Parts {
		x[p.Item] = p.Amount
	}
	return x
}

// Amount returns the amount of item j of m.
func (c *Choice) Amount(m *Model, j int) float64 {
	if c.Full.Has(j) {
		return m.UpperBound(j)
	}
	if at, found := c.find(j); found {
		return c.Parts[at].Amount
	}
	return 0
}

// Set changes the amount of item j of m, unless j is NoItem.
func (c *Choice) Set(m *Model, j int, amount float64) {
	if j == NoItem {
		return
	}
	c.Full.Remove(j)
	at, found := c.find(j)
	if found {
		c.Parts = slices.Delete(c.Parts, at, at+1)
	}
	if amount > 0 && amount == m.UpperBound(j) {
		c.Full.Add(j)
	} else if amount > 0 {
		c.Parts = slices.Insert(c.Parts, at, Part{j, amount})
	}
}

func (c *Choice) find(j int) (at int, found bool) {
	return slices.BinarySearchFunc(c.Parts, Part{Item: j}, comparePart)
}

// Clone returns a copy of c, with room for the parts of a Move.
func (c *Choice) Clone() Choice {
	return Choice{slices.Clone(c.Full), append(make([]Part, 0, len(c.Parts)+2), c.Parts...)}
}

// CopyFrom makes c a copy of another choice of its model.
func (c *Choice) CopyFrom(other *Choice) {
	copy(c.Full, other.Full)
	c.Parts = append(c.Parts[:0], other.Parts...)
}

// Fault names the limit that makes a model infeasible.
type Fault int

// The faults.
const (
	NoFault     Fault = iota
	BudgetFault       // the lightest choice does not fit
	TotalFault        // the items, or the groups, cannot make up the total
	GroupFault        // a group's items cannot make up its quota
)

// Prices are dual values. An item's reduced cost is q − Budget·a − Total − Groups[g].
type Prices struct {
	Budget, Total float64
	Groups        []float64
}

// Optimum is the answer to a model. Its value and prices are those of maximising.
// With BudgetFault it is the lightest choice, at an infinite budget price, where
// an item's score is −a. With another fault it has no choice.
type Optimum struct {
	Fault   Fault
	Culprit int // with GroupFault, the first group at fault
	Choice
	Value, Weight float64 // with what the model has fixed
	Prices        Prices

	// If the budget binds, the items whose amounts more of it would raise and lower.
	// One is NoItem if a range takes up the difference, and both if it does not bind.
	Rise, Fall int
}

// OnEdge reports whether the budget binds, so that its true price is above 0.
func (o *Optimum) OnEdge() bool { return o.Rise != o.Fall }

// restore gives each item i of o the index items[i], and adds the full ones to a set that becomes o's.
func restore[Index int | int32](o *Optimum, items []Index, full bitset.Set) {
	for i := range o.Full.All() {
		full.Add(int(items[i]))
	}
	o.Full = full
	for k := range o.Parts {
		o.Parts[k].Item = int(items[o.Parts[k].Item])
	}
	if o.Rise != NoItem {
		o.Rise = int(items[o.Rise])
	}
	if o.Fall != NoItem {
		o.Fall = int(items[o.Fall])
	}
}

// OptimumOf returns the choice with the given amounts, with its totals and no prices.
func (m *Model) OptimumOf(amounts []float64) Optimum {
	o := Optimum{Choice: Choice{Full: m.NewSet()}, Rise: NoItem, Fall: NoItem}
	var t Tally
	t.AddTotals(m.Fixed)
	for j, x := range amounts {
		if x == 0 {
			continue
		}
		if t.Add(m.Point(j), x); x == m.UpperBound(j) {
			o.Full.Add(j)
		} else {
			o.Parts = append(o.Parts, Part{j, x})
		}
	}
	o.Value, o.Weight = t.Value.Value(), t.Weight.Value()
	return o
}
