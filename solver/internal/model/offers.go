package model

import (
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// groupOffers is what a Chooser knows of the groups' own choices at the latest price.
type groupOffers struct {
	runs   []groupRun
	forced bitset.Set // the items that are full whatever the total takes
}

// groupRun is that for one run of groups.
type groupRun struct {
	offers  []selection.Entry
	divided []divided // ascending
	forced  exact.Compensated
	culprit int // the first group that cannot meet its quota, or NoItem
}

// divided is an item that an end of its group's quota cuts through.
type divided struct {
	item        int
	least, most float64
}

func (c *Chooser) prepareGroups() {
	runs, words := len(c.runStarts)-1, bitset.Words(c.Slack()+1)
	c.runs, c.forced = resized(c.runs, runs), resized(c.forced, words)
	isFraction := func(x float64) bool { return x != math.Floor(x) }
	divides := slices.ContainsFunc(c.Upper, func(u float64) bool { return u != 0 && u != 1 })
	for g := 0; g < len(c.Quotas) && !divides && c.Total != Free; g++ {
		divides = isFraction(c.Quotas[g].Lo) || isFraction(c.Quotas[g].Hi) || isFraction(c.HeldBy(g))
	}
	if c.offers.amounts = nil; divides && c.Total != Free {
		c.offers.amounts = make([]float64, len(c.Values))
	}
}

func (c *Chooser) collectOffers() {
	clear(c.forced)
	region := Region{Prices: PriceRange{c.offers.price, c.offers.price}}
	if c.Total != Free {
		region = everywhere(region.Prices)
	}
	band, wholeOffers := region.Band(&c.Model), c.Total != Free && len(c.offers.amounts) == 0
	c.eachRun(func(i, first, end int) {
		run, r := &c.runs[i], newGroupRanking(&c.Model, c.offers.price)
		defer r.release()
		*run = groupRun{offers: run.offers[:0], divided: run.divided[:0], culprit: NoItem}
		var room contests
		var held []kernel.Contest
		for g := first; g < end; g, held = g+1, held[min(1, len(held)):] {
			if len(held) == 0 {
				held = room.hold(&c.Model, g, end, &band)
			}
			if len(held) > 0 && (held[0].Near == 0 || wholeOffers) {
				c.offerWhole(&held[0], &band, run)
			} else if !c.offer(g, r, run) && run.culprit == NoItem {
				run.culprit = g
			}
		}
	})
	var held exact.Compensated
	held.Add(c.Fixed.Amount)
	c.offers.entries = c.offers.entries[:0]
	for i := range c.runs {
		held.Add(c.runs[i].forced.Value())
		c.offers.entries = append(c.offers.entries, c.runs[i].offers...)
	}
	c.held = held.Value()
}

// offerWhole is offer for a contest that divides no item.
func (c *Chooser) offerWhole(contest *kernel.Contest, band *kernel.Band, run *groupRun) {
	c.forced.Toggle(contest.Start, contest.Size, contest.Above)
	run.forced.Add(c.amountOf(contest.Start, contest.Above))
	for near := contest.Near; near != 0; near &= near - 1 {
		j := contest.Start + bits.TrailingZeros64(near)
		score := float64(band.ValueScale[0]*c.Values[j]) - float64(band.WeightScale[0]*c.Weights[j])
		run.offers = append(run.offers, selection.Entry{Key: score, Index: j})
	}
}

// offer takes what group g must have, and offers what it may have. It reports whether the quota can be met.
func (c *Chooser) offer(g int, r *ranking, run *groupRun) (met bool) {
	r.rankGroup(g, 0)
	quota, held := c.Quotas[g], c.HeldBy(g)
	if c.Total == Free || quota.Lo == quota.Hi { // the group decides alone
		own := r.fill(held, quota)
		r.mark(own, c.forced)
		run.forced.Add(r.amounts.Plus(own.part, r.entries[:own.full]))
		if own.part > 0 {
			run.divided = append(run.divided, divided{r.partOf(own).Item, own.part, own.part})
		}
		return own.miss == 0
	}
	most, last := cut{full: len(r.entries)}, Part{Item: NoItem}
	if r.amounts.Plus(held, r.entries) > quota.Hi {
		most = r.take(0, len(r.entries), held, quota.Hi)
	}
	end := most.full
	if most.part > 0 {
		last = r.partOf(most)
		end++
	}
	var least cut
	if held < quota.Lo {
		least = r.take(0, end, held, quota.Lo)
	}
	r.mark(least, c.forced)
	run.forced.Add(r.amounts.Plus(least.part, r.entries[:least.full]))
	offers := r.entries[least.full:end]
	if len(c.offers.amounts) > 0 {
		offers = c.divide(offers, least.part, last, run)
	}
	run.offers = append(run.offers, offers...)
	return least.miss == 0 && most.miss <= 0
}

// divide sets the amounts of a group's offers, of which the first is partly forced
// and last is partly out of reach. It returns those that are left.
func (c *Chooser) divide(offers []selection.Entry, forced float64, last Part, run *groupRun) []selection.Entry {
	before, kept := len(run.divided), offers[:0]
	for i, e := range offers {
		d := divided{e.Index, 0, c.UpperBound(e.Index)}
		if e.Index == last.Item {
			d.most = last.Amount
		}
		if i == 0 {
			d.least, d.most = forced, max(d.most, forced)
		}
		if d.least > 0 || e.Index == last.Item {
			run.divided = append(run.divided, d)
		}
		if c.offers.amounts[e.Index] = d.most - d.least; d.most > d.least {
			kept = append(kept, e)
		}
	}
	slices.SortFunc(run.divided[before:], func(d, e divided) int { return d.item - e.item })
	return kept
}

// completeGroups gives the divided items their amounts in a choice that has its
// offers. It reports whether some group is at fault.
func (c *Chooser) completeGroups(choice *Choice) (faulty bool) {
	threshold := Part{Item: NoItem}
	if len(choice.Parts) > 0 {
		threshold, choice.Parts = choice.Parts[0], choice.Parts[:0]
	}
	for i := range c.runs {
		for _, d := range c.runs[i].divided {
			x := d.least
			if d.item == threshold.Item {
				x, threshold.Item = min(x+threshold.Amount, d.most), NoItem
			} else if choice.Full.Has(d.item) {
				x = d.most
			}
			if choice.Full.Add(d.item); x < c.UpperBound(d.item) {
				if choice.Full.Remove(d.item); x > 0 {
					choice.Parts = append(choice.Parts, Part{d.item, x})
				}
			}
		}
	}
	if threshold.Item != NoItem {
		choice.Set(&c.Model, threshold.Item, threshold.Amount)
	}
	return c.culprit() != NoItem
}

func (c *Chooser) culprit() int {
	for i := range c.runs {
		if g := c.runs[i].culprit; g != NoItem {
			return g
		}
	}
	return NoItem
}
