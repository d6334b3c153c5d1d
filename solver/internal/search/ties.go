package search

import (
	"context"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Where items tie, many vertices lie between a light and a heavy one that are both
// best at the price. All are equally good, so any of them may replace one of the two.

// areNeighbours reports whether light and heavy are plainly the ends of one edge:
// one item changes, or two within an exact count, and no other is free to.
func (n *newton) areNeighbours() bool {
	if !n.chord.IsOneMove(&n.Model) {
		return false
	}
	from, to := n.chord.Move.From.Index, n.chord.Move.To.Index
	lo, hi, limits := 0, len(n.Values), n.Total
	if n.chord.Items == 2 && len(n.Quotas) > 0 {
		g := n.GroupAt(from)
		lo, hi = n.Span(g)
		limits = n.Quotas[g]
	}
	isThird := func(p model.Part) bool { return p.Item >= lo && p.Item < hi && p.Item != from && p.Item != to }
	return (n.chord.Items == 1 || limits.Lo == limits.Hi && to >= lo && to < hi) && !slices.ContainsFunc(n.light.Parts, isThird)
}

// swap moves light toward heavy by exchanging whole items of one group and one
// bound, which changes no count. If an exchange passes the budget, it makes heavy.
func (n *newton) swap() {
	light, heavy, next := &n.light, &n.heavy, &n.latest
	next.CopyFrom(&light.Choice)
	taken := slices.Clone(light.Full)
	for _, p := range light.Parts {
		taken.Add(p.Item)
	}
	var weight exact.Compensated
	weight.Add(light.weight)
	giver, taker, groupEnd := light.Full.NextWithout(heavy.Full, 0), heavy.Full.NextWithout(taken, 0), 0
	for g := 0; giver >= 0 && taker >= 0; {
		for ; groupEnd <= min(giver, taker); g++ {
			_, groupEnd = n.Span(g)
		}
		u := n.UpperBound(giver)
		matched := max(giver, taker) < groupEnd && u == n.UpperBound(taker)
		if matched {
			if weight.Add(float64(u * (n.Weights[taker] - n.Weights[giver]))); weight.Value() > n.Budget {
				break
			}
			next.Full.Remove(giver)
			next.Full.Add(taker)
		}
		first := min(giver, taker)
		if matched || giver == first {
			giver = light.Full.NextWithout(heavy.Full, giver+1)
		}
		if matched || taker == first {
			taker = heavy.Full.NextWithout(taken, taker+1)
		}
	}
	n.measure(next)
	if kept := n.keep(); giver >= 0 && taker >= 0 {
		next.CopyFrom(&kept.Choice)
		next.Full.Remove(giver)
		next.Full.Add(taker)
		n.measure(next)
		n.keep()
	}
}

// maxHalvings ends halve if chance should never shrink a face.
const maxHalvings = 200

// halve replaces light and heavy by the ends of one edge. An arbitrary vertex of
// their face agrees with either on about half of its items.
func (n *newton) halve(ctx context.Context, depth int) (ok bool, _ error) {
	face := n.Face(&n.light.Choice, &n.heavy.Choice)
	if face.Dimension <= 1 || depth == maxHalvings {
		return face.Dimension <= 1, nil
	}
	random := selection.Generator(depth) << 32
	for j := range face.Values {
		const span = 1 << 30
		face.Values[j] = float64(random.Below(span) - span/2)
	}
	inner := newNewton(&face.Model)
	defer inner.release()
	inner.light.CopyFrom(&face.Light)
	inner.heavy.CopyFrom(&face.Heavy)
	if err := inner.probe(ctx, 0); err != nil || inner.fault != model.NoFault {
		return false, err
	}
	inner.keep()
	ok, err := inner.halve(ctx, depth+1)
	for _, pair := range [...][2]*vertex{{&inner.light, &n.light}, {&inner.heavy, &n.heavy}} {
		o := model.Optimum{Choice: pair[0].Clone(), Rise: model.NoItem, Fall: model.NoItem}
		face.Split.Scatter(&o)
		pair[1].Choice = o.Choice
	}
	if n.measure(&n.light); depth == 0 && n.light.fit == model.OverBudget {
		return false, err // rounding has moved it across
	}
	return ok, err
}
