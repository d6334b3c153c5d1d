package whole

import (
	"cmp"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// A piece is an amount of an item that is taken or left as one. An item of size u
// is cut into pieces of 1, 2, 4, … and a rest, which make up any amount to u.
type piece struct {
	item, group   int
	amount        float64
	value, weight float64 // of the whole amount
	loss          float64 // what the worse of taking and leaving it costs at the LP's prices
}

// A cut is a bound from one set of prices: a choice that reaches the target
// within the budget has perValue·Σq·x − prices.Budget·Σa·x ≥ floor.
type cut struct {
	perValue float64
	prices   grouped.Prices
	floor    float64
}

// The cuts: at the LP's budget price, and at the prices 0 and +Inf.
const (
	byScore = iota
	byValue
	byWeight
	cutCount
)

// A program solves a core by dynamic programming. Two frontiers eat the list of
// pieces from its two ends until they meet, and are then joined. That takes about
// the square root of the states that a single one would where few dominate others.
type program struct {
	search *search
	core   *node
	target float64
	pieces []piece
	cuts   [cutCount]cut
	work   int
}

func (s *search) newProgram(core *node, target float64) *program {
	p := &program{search: s, core: core, target: target}
	p.cutPieces()
	lightest := grouped.PricesAt(core.Problem, math.Inf(1))
	lightest.Budget, lightest.Total = 1, -lightest.Total
	for g, price := range lightest.Groups {
		lightest.Groups[g] = -price
	}
	p.cuts = [cutCount]cut{
		byScore:  {perValue: 1, prices: core.Prices},
		byValue:  {perValue: 1, prices: grouped.PricesAt(core.Problem, 0)},
		byWeight: {prices: lightest},
	}
	for i := range p.cuts {
		c := &p.cuts[i]
		value, weight := c.perValue*p.target, float64(c.prices.Budget*core.Budget)
		size := math.Abs(value) + math.Abs(weight)
		for _, pc := range p.pieces {
			_, terms := c.gain(pc)
			size += terms
		}
		c.floor = value - weight - float64(blur*size)
	}
	return p
}

// gain returns what taking a piece gains at the cut's prices, and the size of the terms.
func (c *cut) gain(p piece) (gain, size float64) {
	value, weight := c.perValue*p.value, float64(c.prices.Budget*p.weight)
	total, group := float64(c.prices.Total*p.amount), float64(c.prices.Groups[p.group]*p.amount)
	return value - weight - total - group, math.Abs(value) + math.Abs(weight) + math.Abs(total) + math.Abs(group)
}

// cutPieces lists the pieces group by group. Costly and large ones come first:
// they add few states, and once they are decided the cuts are sharp.
func (p *program) cutPieces() {
	core, lp := p.core, cut{perValue: 1, prices: p.core.Prices}
	freeAmount := make([]float64, len(core.Quotas))
	for i, left := range core.Upper {
		for amount := 1.0; left > 0; left, amount = left-amount, 2*amount {
			amount = min(amount, left)
			pc := piece{i, core.Group[i], amount, float64(core.Values[i] * amount), float64(core.Weights[i] * amount), 0}
			if gain, size := lp.gain(pc); math.Abs(gain) > blur*size {
				pc.loss = math.Abs(gain)
			} else {
				freeAmount[pc.group] += amount
			}
			p.pieces = append(p.pieces, pc)
		}
	}
	for _, j := range []int{core.Rise, core.Fall} {
		if j != grouped.NoItem {
			freeAmount[core.Group[j]] = math.Inf(1)
		}
	}
	slices.SortStableFunc(p.pieces, func(a, b piece) int {
		if a.group != b.group {
			return cmp.Or(cmp.Compare(freeAmount[a.group], freeAmount[b.group]), a.group-b.group)
		}
		return cmp.Or(cmp.Compare(b.loss, a.loss), cmp.Compare(b.amount, a.amount), cmp.Compare(b.weight, a.weight))
	})
}

// run returns the amounts of the core's best choice, or nil if none reaches the
// target. With an error they are the best that it had found.
func (p *program) run() ([]float64, error) {
	reversed := slices.Clone(p.pieces)
	slices.Reverse(reversed)
	tables := &p.search.tables
	front, back := p.newFrontier(p.pieces, &tables.sides[0]), p.newFrontier(reversed, &tables.sides[1])
	for front.done+back.done < len(p.pieces) {
		f := front
		if len(back.states) < len(front.states) {
			f = back
		}
		if err := f.extend(); err != nil || len(f.states) == 0 {
			return nil, err
		}
	}
	return p.join(front, back)
}
