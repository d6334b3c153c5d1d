package groups

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/walk/line"
)

// turning is what a walker needs while it passes one run of sites.
type turning struct {
	emit      func(*Move) error
	move      Move
	threshold bundle // at the start of the walk
	scratch   bundle

	entries []entry // the bundles that may change, as they ranked before
	tallies []tally // of their groups
	near    []int   // which bundles of the threshold site are among them
	restsOn exact.Point
	told    bool // the merge knows that the line now rests there
}

// entry is a bundle on the line.
type entry struct {
	bundle
	amount   number
	site     int32 // its place in the run
	tally    int32
	previous int32 // the entry before it in its group, or −1
}

// tally is a group on the line.
type tally struct {
	*quota        // nil for noGroup
	group         int32
	last          int32 // its last entry that may have something to give, or −1
	count         number
	behind, ahead number // the bounds ranked before an entry, going either way from the threshold
}

func (t *tally) canFall() bool { return t.quota == nil || t.lo.Less(t.count) }

func (t *tally) canRise() bool { return t.quota == nil || t.count.Less(t.hi) }

// tallyOf returns the place of a group's tally. It must first be asked before the group changes.
func (w *walker) tallyOf(g int32) int32 {
	if g == noGroup {
		return 0
	}
	q := &w.quotas[g]
	if int(q.slot) >= len(w.tallies) || w.tallies[q.slot].group != g {
		q.slot = int32(len(w.tallies))
		w.tallies = append(w.tallies, tally{q, g, -1, q.clamp(q.passed), q.passed, q.passed})
	}
	return q.slot
}

// turn is the walker's [line.Turn]. It finds the next threshold, and then the moves that lead there.
func (w *walker) turn(run []line.Site, at int) (int, error) {
	w.entries, w.tallies = w.entries[:0], append(w.tallies[:0], tally{group: noGroup, last: -1})
	rest, cursor, lighter := w.rest, w.cursor, 0
	for i := range run {
		if i == at {
			lighter = len(w.entries)
			continue
		}
		for k := range w.bundleCount(&run[i]) {
			w.entries = append(w.entries, w.entry(run, i, k))
		}
	}
	// The threshold site may have very many bundles. Only those can change that
	// share a group with another site's, or that the threshold passes.
	w.near = w.near[:0]
	for i := range w.tallies[1:] {
		if k, found := w.findBundle(&run[at], w.tallies[i+1].group); found {
			w.near = append(w.near, k)
		}
	}
	for i := range w.entries {
		if i < lighter {
			w.unpass(&w.entries[i].bundle)
		} else {
			w.pass(&w.entries[i].bundle)
		}
	}
	next := w.seek(run, at)
	slices.Sort(w.near)
	w.near = slices.Compact(w.near)
	w.entries = slices.Grow(w.entries, len(w.near))[:len(w.entries)+len(w.near)]
	copy(w.entries[lighter+len(w.near):], w.entries[lighter:])
	for i, k := range w.near {
		w.entries[lighter+i] = w.entry(run, at, k)
	}
	w.findAmounts(lighter+slices.Index(w.near, cursor), rest)
	w.restsOn, w.told = run[next].Point, w.quotas == nil || next == at
	if err := w.exchangeAll(run); err != nil || w.told {
		return next, err
	}
	slack := int32(w.m.Slack())
	return next, w.send(run[min(at, next)].Point, run[max(at, next)].Point, slack, slack, 0, 0)
}

func (w *walker) entry(run []line.Site, site, k int) entry {
	b := w.bundle(&run[site], k)
	return entry{bundle: b, site: int32(site), tally: w.tallyOf(b.group)}
}

// seek moves the threshold, once the other sites have changed sides, to where the
// count now runs out. It returns that site, and notes the bundles met in the old one.
func (w *walker) seek(run []line.Site, at int) int {
	site := at
	current := func() bundle {
		if site == at {
			w.near = append(w.near, w.cursor)
		}
		return w.entry(run, site, w.cursor).bundle
	}
	b := current()
	for w.rest.Float() < 0 {
		if w.cursor--; w.cursor < 0 {
			site++
			w.cursor = w.bundleCount(&run[site]) - 1
		}
		b = current()
		w.unpass(&b)
	}
	for ; w.gain(&b).Less(w.rest); b = current() {
		w.pass(&b)
		if w.cursor++; w.cursor == w.bundleCount(&run[site]) {
			site, w.cursor = site-1, 0
		}
	}
	return site
}

// findAmounts gives the entries the amounts that they had before the turn.
func (w *walker) findAmounts(threshold int, rest number) {
	for i := threshold - 1; i >= 0; i-- {
		e := &w.entries[i]
		e.amount = e.bound
		if t := &w.tallies[e.tally]; t.quota != nil {
			t.behind = t.behind.Minus(e.bound)
			e.amount = share(t.hi, t.behind, e.bound)
		}
	}
	for i := range w.entries {
		e := &w.entries[i]
		t := &w.tallies[e.tally]
		e.previous, t.last = t.last, int32(i)
		if i >= threshold && t.quota != nil {
			e.amount, t.ahead = share(t.lo, t.ahead, e.bound), t.ahead.Plus(e.bound)
		}
		if i == threshold {
			e.amount, t.count = e.amount.Plus(rest), t.count.Plus(rest)
		}
	}
}

// exchangeAll lets each entry, from the heaviest site down, overtake all lighter
// ones in turn and take from each what the counts allow. So every move ends at a
// vertex. An entry with nothing to give never has any again, so the work is linear.
func (w *walker) exchangeAll(run []line.Site) error {
	entries := w.entries
	spent := func(i int32) bool { return entries[i].amount.Float() == 0 }
	anyGroup := int32(len(entries)) // the last entry that can give to another group
	for end := anyGroup; end > 0; {
		start := end - 1
		for start > 0 && entries[start-1].site == entries[start].site {
			start--
		}
		for i := start; i < end; i++ {
			taker := &entries[i]
			for t := &w.tallies[taker.tally]; taker.amount.Less(taker.bound); {
				for t.last >= start || t.last >= 0 && spent(t.last) {
					t.last = entries[t.last].previous
				}
				for anyGroup >= start || anyGroup >= 0 && (spent(anyGroup) || !w.tallies[entries[anyGroup].tally].canFall()) {
					anyGroup--
				}
				giver := t.last
				if t.canRise() {
					giver = max(giver, anyGroup)
				}
				if giver < 0 {
					break
				}
				if err := w.exchange(run, &entries[giver], taker); err != nil {
					return err
				}
			}
		}
		end = start
	}
	return nil
}

// end is one twin of an entry, at either end of a move.
type end struct {
	*tally
	item          int
	amount, bound number
}

func (w *walker) endOf(e *entry, takes bool) end {
	k := w.twinAt(&e.bundle, e.amount, takes)
	j := w.item(&e.bundle, k)
	if e.size == 1 {
		return end{&w.tallies[e.tally], j, e.amount, e.bound}
	}
	return end{&w.tallies[e.tally], j, e.amount.Minus(w.before(&e.bundle, k)), w.boundOf(int32(j))}
}

// exchange moves all that it can from one twin of the giver to one of the taker.
func (w *walker) exchange(run []line.Site, giver, taker *entry) error {
	from, to := w.endOf(giver, false), w.endOf(taker, true)
	moved := from.amount.Min(to.bound.Minus(to.amount))
	fromBefore, _ := w.shownAt(&from)
	toBefore, _ := w.shownAt(&to)
	if from.tally != to.tally {
		if from.quota != nil {
			moved = moved.Min(from.count.Minus(from.lo))
		}
		if to.quota != nil {
			moved = moved.Min(to.hi.Minus(to.count))
		}
		from.count, to.count = from.count.Minus(moved), to.count.Plus(moved)
	}
	giver.amount, from.amount = giver.amount.Minus(moved), from.amount.Minus(moved)
	taker.amount, to.amount = taker.amount.Plus(moved), to.amount.Plus(moved)
	if slack := w.m.Slack(); from.item == slack || to.item == slack {
		w.countSlack(to.item == slack || from.amount.Float() > 0)
	}
	fromAfter, fromIsLoose := w.shownAt(&from)
	toAfter, toIsLoose := w.shownAt(&to)
	if fromIsLoose && toAfter == toBefore || toIsLoose && fromAfter == fromBefore {
		return nil // dust, which would show only in the last digits of the threshold
	}
	return w.send(run[giver.site].Point, run[taker.site].Point, int32(from.item), int32(to.item), fromAfter, toAfter)
}

func (w *walker) shownAt(e *end) (_ float64, loose bool) {
	if e.item == w.m.Slack() {
		return math.NaN(), false // it is not reported, and never counts as unchanged
	}
	return w.shown(e.amount, e.bound.Float(), e.tally)
}

// shown returns an amount as it is reported: at an end of its own range or of its
// group's, if within dust of one. It is loose if only the walker's count holds it in place.
func (w *walker) shown(x number, bound float64, t *tally) (_ float64, loose bool) {
	switch {
	case x.Float() == 0 || x == exact.NumberOf(bound):
		return x.Float(), false
	case t.quota == nil:
		return rounded(x, bound, w.dust), false
	}
	count := t.count
	if t.canFall() && t.canRise() {
		switch down, up := x.Min(count.Minus(t.lo)), exact.NumberOf(bound).Minus(x).Min(t.hi.Minus(count)); {
		case down.Min(up).Float() > w.dust:
			return x.Float(), true
		case up.Less(down):
			x, count = x.Plus(up), count.Plus(up)
		default:
			x, count = x.Minus(down), count.Minus(down)
		}
	}
	return rounded(x, bound, t.dust(w.m, count)), false
}

func (w *walker) send(tail, head exact.Point, from, to int32, fromAmount, toAmount float64) error {
	w.move = Move{tail, head, model.Slope(tail, head), fromAmount, toAmount, from, to, w.role}
	switch {
	case w.told:
	case tail == w.restsOn:
		w.move.role, w.told = restsOnTail, true
	case head == w.restsOn:
		w.move.role, w.told = restsOnHead, true
	}
	return w.emit(&w.move)
}
