// Package groups lists the moves of a walk with groups, in exact order.
//
// At a budget price, rank the items by score. A group whose count is at an end of
// its range has a threshold line of its own there. All other groups share the line
// at which the total runs out, which passes through the origin if that does not bind.
//
// Each line is turned by a walker of its own, which needs nothing from the others:
//
//   - If the total cannot bind, or the group's count is exact, the group walks alone.
//   - The other groups have a shared walker. With an amount A of a group ranked
//     before its threshold, that group counts as A held within its range.
//   - Each of those also has a walker for either end of its range. That of the least
//     count is in force below the shared line, and that of the greatest above it.
//     On the line, the shared walker makes the moves.
//
// Amounts are exact, so the walkers agree wherever they meet. The tolerance only
// rounds what they report. Their moves are merged by slope, and ties between
// walkers go by a fixed order, so the cores that run them make no difference.
package groups

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// Move is an amount passing from one item to a heavier one. Either may be the
// model's slack item, whose amount means nothing.
type Move struct {
	Tail, Head           exact.Point // of From and To
	Theta                float64
	FromAmount, ToAmount float64 // afterwards; rounding may leave either as it was
	From, To             int32
	role                 role
}

// role says what a move means to the merge.
type role uint8

const (
	alone       role = iota
	atLeast          // of a group's least count
	atMost           // of its greatest
	restsOnTail      // the shared line now rests on the move's tail
	restsOnHead
)

// Walk is a walk with groups that has found its first vertex.
type Walk struct {
	Lightest model.Choice

	ctx    context.Context
	m      *model.Model
	layout layout
	shared *walker // nil if the total cannot bind
	jobs   []job
}

// job is the work on some consecutive groups, and its results.
type job struct {
	*Walk
	parts   []model.Part             // of the lightest choice
	listed  [atMost + 1][]listedMove // all moves of the small groups, by role
	walkers []*walker                // of the large groups, yet to move
	small   walker
	err     error
}

// Groups up to listedItems walk to their end at once, so that one sort merges their
// moves. A job has about jobItems items. Neither changes more than the order of ties.
const listedItems, jobItems = 1 << 10, 1 << 14

// CountError is the error for counts that no choice can meet.
type CountError struct {
	Fault   model.Fault
	Culprit int // with a GroupFault, the first group at fault
}

func (CountError) Error() string { return "groups: the counts cannot be met" }

// Start finds the lightest choice of a valid model with groups. Its error is [CountError] or that of ctx.
func Start(ctx context.Context, m *model.Model) (*Walk, error) {
	w := &Walk{ctx: ctx, m: m, layout: newLayout(m), Lightest: model.Choice{Full: m.NewSet()}}
	if err := w.share(); err != nil {
		return nil, err
	}
	cuts := w.layout.cuts(jobItems)
	w.jobs = make([]job, len(cuts)-1)
	parallel.Do(len(w.jobs), func(i int) {
		j := &w.jobs[i]
		j.Walk, j.err = w, ctx.Err()
		for g := cuts[i]; g < cuts[i+1] && j.err == nil; g++ {
			j.err = j.startGroup(g)
		}
	})
	for i := range w.jobs {
		j := &w.jobs[i]
		if j.err != nil {
			return nil, j.err
		}
		w.Lightest.Parts = append(w.Lightest.Parts, j.parts...)
	}
	slices.SortFunc(w.Lightest.Parts, func(p, q model.Part) int { return p.Item - q.Item })
	return w, nil
}

// share sets up the shared walker, if the total can bind.
func (w *Walk) share() error {
	m := w.m
	if m.Total == model.Free {
		return nil
	}
	quotas, open := make([]quota, len(m.Quotas)), 0
	var least, most number
	for g := range quotas {
		q, possible := &quotas[g], false
		if q.limits, possible = w.limitsOf(g); !possible {
			return CountError{model.GroupFault, g}
		}
		if least, most = least.Plus(q.lo), most.Plus(q.hi); q.hasPlay() {
			open += len(w.layout.members(g))
		}
	}
	total, possible := w.limitsWithin(m.Total, m.Fixed.Amount, least, most)
	if !possible {
		return CountError{Fault: model.TotalFault}
	}
	if !least.Less(total.lo) && !total.hi.Less(most) {
		return nil
	}
	w.shared = &walker{m: m, quotas: quotas}
	w.shared.reset(total, open)
	w.shared.rest = w.shared.rest.Minus(least)
	for g := range quotas {
		if quotas[g].hasPlay() {
			w.shared.add(w.layout.members(g))
		}
	}
	if err := w.shared.place(w.ctx); err != nil {
		return err
	}
	w.shared.hold(func(j int, x float64) { w.take(&w.Lightest.Parts, j, x) })
	return nil
}

// take gives item j an amount in the lightest choice. Jobs call it side by side.
func (w *Walk) take(parts *[]model.Part, j int, x float64) {
	if x == w.m.UpperBound(j) {
		atomic.OrUint64(&w.Lightest.Full[j>>6], 1<<(j&63))
	} else if x > 0 {
		*parts = append(*parts, model.Part{Item: j, Amount: x})
	}
}

func (j *job) startGroup(g int) error {
	members := j.layout.members(g)
	own, possible := j.limitsOf(g)
	if !possible {
		return CountError{model.GroupFault, g}
	}
	if j.shared == nil || !own.hasPlay() {
		return j.startWalker(members, own, alone, true)
	}
	count := j.shared.countOf(int32(g))
	if err := j.startWalker(members, limits{own.lo, own.lo, own.held}, atLeast, !own.lo.Less(count)); err != nil {
		return err
	}
	return j.startWalker(members, limits{own.hi, own.hi, own.held}, atMost, !count.Less(own.hi))
}

// startWalker starts the walk of one group's items within some limits. If those
// are in force, its first vertex is part of the lightest choice.
func (j *job) startWalker(members []int32, own limits, r role, inForce bool) error {
	if own.hi.Float() == 0 {
		return nil
	}
	take := func(item int, x float64) {
		if inForce {
			j.take(&j.parts, item, x)
		}
	}
	if followsHull(j.m, members, &own) {
		j.listed[r] = appendHull(j.listed[r], j.m, members, &own, take)
		return nil
	}
	w := &j.small
	if len(members) > listedItems {
		w = new(walker)
	}
	w.m, w.role = j.m, r
	w.reset(own, len(members))
	w.add(members)
	if err := w.place(j.ctx); err != nil {
		return err
	}
	w.hold(take)
	if w != &j.small {
		j.walkers = append(j.walkers, w)
		return nil
	}
	return w.run(j.ctx, func(mv *Move) error {
		j.listed[r] = append(j.listed[r], listedMove{mv.Theta, mv.FromAmount, mv.ToAmount, mv.From, mv.To})
		return nil
	})
}
