package groups

import (
	"sync/atomic"

	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/parallel"
)

// job is the work on some consecutive groups, and its results.
type job struct {
	*walk
	parts   []model.Part        // of the lightest choice
	listed  [roles][]listedMove // all moves of the small groups, by role
	walkers []*walker           // of the large groups, yet to move
	small   walker
	err     error
}

// Groups up to listedItems walk to their end at once, so that one sort merges their
// moves. A job has about jobItems items. Neither changes more than the order of ties.
const listedItems, jobItems = 1 << 10, 1 << 14

// startGroups completes the lightest choice, and opens the streams of the groups' own walkers.
func (w *walk) startGroups() error {
	cuts := w.layout.cuts(jobItems)
	jobs := make([]job, len(cuts)-1)
	parallel.Do(len(jobs), func(i int) {
		j := &jobs[i]
		j.walk, j.err = w, w.ctx.Err()
		for g := cuts[i]; g < cuts[i+1] && j.err == nil; g++ {
			j.err = j.startGroup(g)
		}
	})
	small := &list{m: w.m}
	for i := range jobs {
		j := &jobs[i]
		if j.err != nil {
			return j.err
		}
		w.lightest.Parts = append(w.lightest.Parts, j.parts...)
		small.add(j.listed)
		for _, large := range j.walkers {
			w.open(large.run, large.items())
		}
	}
	w.open(small.run, small.moves)
	return nil
}

// take gives item j an amount in the lightest choice. Jobs call it side by side.
func (w *walk) take(parts *[]model.Part, j int, x float64) {
	if x == w.m.UpperBound(j) {
		atomic.OrUint64(&w.lightest.Full[j>>6], 1<<(j&63))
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
	if j.ends == nil || !own.hasPlay() {
		return j.startWalker(members, own, alone, true)
	}
	for r := atLeast; r <= atMost; r++ {
		if inForce := j.ends[g][r]; inForce || len(members) <= listedItems {
			if err := j.startWalker(members, own.end(r), r, inForce); err != nil {
				return err
			}
		}
	}
	return nil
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
	if err := w.start(j.ctx, j.m, members, own, r); err != nil {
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
