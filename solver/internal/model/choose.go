package model

import (
	"context"
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Chooser finds the best choice of an arranged model at any budget price. Each
// group meets its least count from its own best items and offers the next ones, up
// to its greatest. Of all offers the total takes those that score above 0, or as
// many more or fewer as it must. Without groups, every item is on offer.
type Chooser struct {
	Model
	offers ranking
	held   float64 // of the total, before any offer is taken
	cut    cut     // the latest, in the offers

	groupOffers
	counter  counter
	counts   bool   // the counter is in use
	guide    *guide // nil unless there are many items and no groups
	narrowed bool   // the offers are not all the items
}

// Reset makes c a Chooser of m. It keeps the memory that c has.
func (c *Chooser) Reset(m *Model) {
	*c = Chooser{Model: *m, offers: ranking{entries: c.offers.entries[:0]}, counter: c.counter, groupOffers: groupOffers{c.runs[:0], c.forced[:0]}}
	c.offers.m, c.offers.price, c.offers.amounts, c.offers.dust = &c.Model, math.NaN(), m.Upper, m.Tolerance
	switch {
	case len(m.Quotas) > 0:
		c.prepareGroups()
	case len(m.Values) >= guidedFrom:
		c.guide, c.narrowed = newGuide(&c.Model), true
	case len(m.Values) >= countedFrom && len(m.Upper) == 0 && kernel.Vector():
		c.counts, c.narrowed = true, true
		c.counter.reset(m)
	default:
		c.offers.include(0, len(m.Values))
	}
}

// Choose makes choice, whose set is from NewSet, the best at price. If a count
// cannot be met, it comes as near as it can and names the fault and any group at fault.
func (c *Chooser) Choose(ctx context.Context, price float64, choice *Choice) (_ Fault, culprit int, _ error) {
	if c.counts {
		held := c.offerCounted(price, c.Fixed.Amount)
		copy(choice.Full, c.counter.above)
		c.accept(held, choice)
	} else if c.guide != nil {
		if ok, err := c.chooseGuided(ctx, price, choice); ok || err != nil {
			return NoFault, 0, err
		}
	}
	if !c.counts {
		c.rank(price)
		clear(choice.Full[copy(choice.Full, c.forced):])
		c.accept(c.held, choice)
	}
	switch {
	case len(c.Quotas) > 0 && c.completeGroups(choice):
		return GroupFault, c.culprit(), ctx.Err()
	case c.cut.miss != 0:
		return TotalFault, 0, ctx.Err()
	}
	return NoFault, 0, ctx.Err()
}

// rank collects and scores the offers at price, unless they are at hand.
func (c *Chooser) rank(price float64) {
	if c.narrowed {
		c.offers.include(0, len(c.Values))
		c.narrowed = false
	} else if price == c.offers.price {
		return
	}
	if c.offers.price, c.held = price, c.Fixed.Amount; len(c.Quotas) > 0 {
		c.collectOffers()
	} else {
		c.offers.score(0)
	}
}

// accept adds to choice the offers that the total takes.
func (c *Chooser) accept(held float64, choice *Choice) {
	c.cut = c.offers.fill(held, c.Total)
	c.offers.mark(c.cut, choice.Full)
	if choice.Parts = choice.Parts[:0]; c.cut.part > 0 {
		choice.Parts = append(choice.Parts, c.offers.partOf(c.cut))
	}
}

// Threshold returns the item in which the total ran out in the latest choice, or the slack item.
func (c *Chooser) Threshold() int {
	if c.cut.at == NoItem {
		return c.Slack()
	}
	return c.offers.entries[c.cut.at].Index
}

// NearThreshold returns offers that rank about within reach places of the threshold at price.
func (c *Chooser) NearThreshold(price float64, reach int) []selection.Entry {
	if len(c.Quotas) == 0 { // start afresh, so that the result is the same whether or not earlier choices counted
		c.narrowed, c.offers.random = true, 0
	}
	c.rank(price)
	c.cut = c.offers.fill(c.held, c.Total)
	return c.offers.entries[max(c.cut.full-reach, 0):min(c.cut.full+reach, len(c.offers.entries))]
}

// CountPriceAt returns the score at which the total would run out, were it larger
// by extra. It is infinite if the total then cannot be met.
func (c *Chooser) CountPriceAt(price, extra float64) float64 {
	if c.Total == Free {
		return 0
	}
	held := c.Fixed.Amount - extra
	if c.counts {
		held = c.offerCounted(price, held)
	} else {
		c.rank(price)
		held = c.held - extra
	}
	c.cut = c.offers.fill(held, c.Total)
	return c.offers.scoreAt(c.cut)
}
