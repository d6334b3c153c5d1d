package grouped

import "math"

// noise is the relative error allowed in a score: its own rounding and that of the price.
const noise = 0x1p-47

// A level is a score that may be wrong by blur.
type level struct{ score, blur float64 }

// A window holds the thresholds that are above one score and below another.
type window struct{ floor, ceiling level }

var anyThreshold = window{level{score: math.Inf(-1)}, level{score: math.Inf(1)}}

func (w *window) raise(l level) {
	if l.score-l.blur > w.floor.score-w.floor.blur {
		w.floor = l
	}
}

func (w *window) lower(l level) {
	if l.score+l.blur < w.ceiling.score+w.ceiling.blur {
		w.ceiling = l
	}
}

func (w *window) empty() bool {
	return w.floor.score-w.floor.blur > w.ceiling.score+w.ceiling.blur
}

// nearest returns the threshold in w that is nearest to want.
func (w *window) nearest(want float64) float64 {
	switch floor, ceiling := w.floor, w.ceiling; {
	case floor.score <= ceiling.score:
		return max(floor.score, min(want, ceiling.score))
	case floor.blur < ceiling.blur: // rounding has crossed the two: trust the sharper
		return min(floor.score, ceiling.score+ceiling.blur)
	default:
		return max(ceiling.score, floor.score-floor.blur)
	}
}

// certify reports whether a and b are both best at the price, and leaves the
// prices that show it in m.levels. By complementary slackness they are if each
// group has a threshold, its price plus the total's, that is below the score of
// every item taken and above that of every item with room. A count that could
// rise must not have a positive price, nor one that could fall a negative one.
//
// The test is item by item, since in a sum a large amount would hide a small one.
func (m *model) certify(a, b *vertex, price float64) bool {
	if m.levels == nil {
		m.levels, m.windows = make([]float64, len(m.groups)+1), make([]window, len(m.groups))
	}
	perValue, perWeight := m.direction(price)
	overall, proven := anyThreshold, true
	for g, gr := range m.groups {
		w := m.window(gr, a.x, b.x, perValue, perWeight)
		fall, rise := m.moves(gr.quota, a.totals[g], b.totals[g])
		if fall {
			overall.lower(w.ceiling)
		}
		if rise {
			overall.raise(w.floor)
		}
		m.windows[g], proven = w, proven && !w.empty()
	}
	last := len(m.groups)
	fall, rise := m.moves(m.total, a.totals[last], b.totals[last])
	if fall {
		overall.raise(level{})
	}
	if rise {
		overall.lower(level{})
	}
	total := signed(overall.nearest(0), fall, rise)
	for g, gr := range m.groups {
		fall, rise := m.moves(gr.quota, a.totals[g], b.totals[g])
		m.levels[g] = signed(m.windows[g].nearest(total)-total, fall, rise)
	}
	m.levels[last] = total
	return proven && !overall.empty()
}

// signed clears a count's price if rounding gave it the wrong sign.
func signed(price float64, fall, rise bool) float64 {
	if fall && price < 0 || rise && price > 0 {
		return 0
	}
	return price
}

// window returns the thresholds that suit a group's amounts in both a and b.
// It compares ranks, as integers, so that it needs no branch for an item.
func (m *model) window(gr group, a, b []float64, perValue, perWeight float64) window {
	levelOf := func(it item) level {
		return level{it.score(perValue, perWeight), noise * (float64(perValue*math.Abs(it.value)) + float64(perWeight*math.Abs(it.weight)))}
	}
	floor, ceiling := NoItem, NoItem
	var floorRank, ceilingRank uint64 = math.MaxUint64, 0
	for i := gr.start; i < gr.end; i++ {
		l, upper := levelOf(m.items[i]), math.Float64bits(m.items[i].upper)
		x, y := math.Float64bits(a[i]), math.Float64bits(b[i])
		asFloor, asCeiling := rankOf(l.score-l.blur), rankOf(l.score+l.blur)
		if min(x, y) == upper {
			asFloor = math.MaxUint64
		}
		if x|y == 0 {
			asCeiling = 0
		}
		if asFloor < floorRank {
			floor = i
		}
		if asCeiling > ceilingRank {
			ceiling = i
		}
		floorRank, ceilingRank = min(floorRank, asFloor), max(ceilingRank, asCeiling)
	}
	w := anyThreshold
	if floor != NoItem {
		w.floor = levelOf(m.items[floor])
	}
	if ceiling != NoItem {
		w.ceiling = levelOf(m.items[ceiling])
	}
	return w
}
