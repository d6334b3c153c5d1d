package whole

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// A frontier holds the choices among the first pieces of a list that no other
// dominates and that can still reach the target.
type frontier struct {
	*side
	program *program
	pieces  []piece
	done    int    // pieces decided
	rests   []rest // rests[i] describes pieces[i:]
}

// A rest describes the undecided pieces.
type rest struct {
	open   float64           // amount that is left of the group that is partly decided
	later  grouped.Range     // amount that the groups after it can take
	credit [cutCount]float64 // the most that the pieces and those groups add to each cut
}

// checkEvery is the number of states between looks at the clock and the context.
const checkEvery = 1 << 15

func (p *program) newFrontier(pieces []piece, memory *side) *frontier {
	f := &frontier{side: memory, program: p, pieces: pieces, rests: make([]rest, len(pieces)+1)}
	f.states, f.buckets, f.trail = append(f.states[:0], state{}), append(f.buckets[:0], bucket{end: 1}), f.trail[:0]
	for i := len(pieces) - 1; i >= 0; i-- {
		r, pc := f.rests[i+1], pieces[i]
		r.open += pc.amount
		for k := range p.cuts {
			gain, _ := p.cuts[k].gain(pc)
			r.credit[k] += max(gain, 0)
		}
		if i == 0 || pieces[i-1].group != pc.group {
			quota := intersect(p.core.Quotas[pc.group], grouped.Range{Hi: r.open})
			r.open, r.later = 0, plus(r.later, quota)
			for k := range p.cuts {
				r.credit[k] += worth(p.cuts[k].prices.Groups[pc.group], quota)
			}
		}
		f.rests[i] = r
	}
	return f
}

// worth returns the most that an amount in r is worth at the price.
func worth(price float64, r grouped.Range) float64 {
	if price > 0 {
		return float64(price * r.Hi)
	}
	return float64(price * r.Lo)
}

// A filter holds what the cuts ask of the states of one bucket. A NaN asks nothing.
type filter struct{ price, minScore, minValue, maxWeight float64 }

var passAll = filter{0, math.Inf(-1), math.Inf(-1), math.Inf(1)}

// filter returns the filter for states with the given counts, or false if the
// remaining pieces cannot meet the quotas from there.
func (f *frontier) filter(c counts) (filter, bool) {
	p, r, g := f.program, &f.rests[f.done], f.pieces[f.done-1].group
	inGroup := intersect(shift(p.core.Quotas[g], -c.group), grouped.Range{Hi: r.open})
	overall := intersect(shift(p.core.Total, -c.total), plus(inGroup, r.later))
	if inGroup.Lo > inGroup.Hi || overall.Lo > overall.Hi {
		return filter{}, false
	}
	var least [cutCount]float64
	for k := range p.cuts {
		prices := &p.cuts[k].prices
		least[k] = p.cuts[k].floor - r.credit[k] - worth(prices.Groups[g], inGroup) - worth(prices.Total, overall)
	}
	return filter{p.core.Prices.Budget, least[byScore], least[byValue], -least[byWeight]}, true
}

// extend decides the next piece: every state either leaves it or takes it.
func (f *frontier) extend() error {
	if f.done > 0 && f.done%historyBits == 0 {
		if err := f.archive(); err != nil {
			return err
		}
	}
	core, pc := f.program.core, f.pieces[f.done]
	step := state{pc.weight, pc.value, history{taken: 1 << (f.done % historyBits)}}
	f.done++
	var added counts
	if core.Total != grouped.Free {
		added.total = pc.amount
	}
	if core.Quotas[pc.group] != grouped.Free {
		added.group = pc.amount
	}
	out, err := f.spare(2)
	for left, taken := f.buckets, f.buckets; len(taken) > 0 && err == nil; {
		var a, b []state
		c := counts{taken[0].total + added.total, taken[0].group + added.group}
		if len(left) > 0 && left[0].less(c) {
			c = left[0].counts
		} else {
			b, taken = f.in(taken[0]), taken[1:]
		}
		if len(left) > 0 && left[0].counts == c {
			a, left = f.in(left[0]), left[1:]
		}
		if keep, ok := f.filter(c); ok {
			err = f.program.merge(out, c, a, b, step, keep)
		}
	}
	f.table, *out = *out, f.table
	if err != nil || f.rests[f.done].open > 0 {
		return err
	}
	return f.closeGroup()
}

// closeGroup forgets the count of a group that is decided, and so merges the
// buckets that differ in nothing else, two at a time.
func (f *frontier) closeGroup() error {
	for {
		alike := false
		for i := range f.buckets {
			f.buckets[i].group = 0
			alike = alike || i > 0 && f.buckets[i].counts == f.buckets[i-1].counts
		}
		if !alike {
			return nil
		}
		out, err := f.spare(1)
		for list := f.buckets; len(list) > 0 && err == nil; list = list[1:] {
			var second []state
			first := list[0]
			if len(list) > 1 && list[1].counts == first.counts {
				second, list = f.in(list[1]), list[1:]
			}
			err = f.program.merge(out, first.counts, f.in(first), second, state{}, passAll)
		}
		if f.table, *out = *out, f.table; err != nil {
			return err
		}
	}
}

func (t *table) in(b bucket) []state { return t.states[b.start:b.end] }

// spare returns an empty table with room for factor times the frontier.
func (f *frontier) spare(factor int) (*table, error) {
	s := f.program.search
	t := &s.tables.spare
	t.states, t.buckets = t.states[:0], t.buckets[:0]
	if err := reserve(s, &t.states, factor*len(f.states)); err != nil {
		return t, err
	}
	return t, reserve(s, &t.buckets, factor*len(f.buckets))
}

// merge adds a bucket to out: the states of a, and those of b moved by step, that
// pass the filter and that no other dominates.
func (p *program) merge(out *table, c counts, a, b []state, step state, keep filter) error {
	start, states := len(out.states), out.states
	best := math.Inf(-1) // the greatest value of a lighter state
	for len(a)+len(b) > 0 {
		var s state
		if len(b) > 0 {
			s = state{b[0].weight + step.weight, b[0].value + step.value, history{b[0].taken | step.taken, b[0].link}}
		}
		if len(b) == 0 || len(a) > 0 && (a[0].weight < s.weight || a[0].weight == s.weight && a[0].value >= s.value) {
			s, a = a[0], a[1:]
		} else {
			b = b[1:]
		}
		if s.weight > keep.maxWeight {
			break
		}
		if s.value > best {
			best = s.value
			if !(s.value < keep.minValue || s.value-float64(keep.price*s.weight) < keep.minScore) {
				states = append(states, s)
			}
		}
		if p.work++; p.work%checkEvery == 0 {
			if err := p.search.check(); err != nil {
				return err
			}
		}
	}
	if out.states = states; len(states) > start {
		out.buckets = append(out.buckets, bucket{c, start, len(states)})
	}
	return nil
}

// archive moves each state's full history to the trail.
func (f *frontier) archive() error {
	if err := reserve(f.program.search, &f.trail, len(f.trail)+len(f.states)); err != nil {
		return err
	}
	for i := range f.states {
		f.trail = append(f.trail, f.states[i].history)
		f.states[i].history = history{link: uint32(len(f.trail) - 1)}
	}
	return nil
}

// replay adds to amounts the pieces that a state has taken.
func (f *frontier) replay(h history, amounts []float64) {
	for i := f.done - 1; i >= 0; i-- {
		if h.taken>>(i%historyBits)&1 == 1 {
			amounts[f.pieces[i].item] += f.pieces[i].amount
		}
		if i > 0 && i%historyBits == 0 {
			h = f.trail[h.link]
		}
	}
}
