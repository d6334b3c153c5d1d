package model

import "slices"

// Face is the smallest part of a model that holds two of its vertices: every
// bound and count that both meet with equality is fixed.
type Face struct {
	Model
	Split        *Split // of the parent's items
	Light, Heavy Choice
	Dimension    int
}

// Face returns the face of two vertices of an arranged model.
func (m *Model) Face(light, heavy *Choice) *Face {
	s := newSplit(m)
	for w := range s.Near {
		s.Above[w], s.Near[w] = light.Full[w]&heavy.Full[w], light.Full[w]^heavy.Full[w]
	}
	for _, p := range slices.Concat(light.Parts, heavy.Parts) {
		s.Near.Add(p.Item)
	}
	s.Fixed = m.Totals(&Choice{Full: s.Above})
	f := &Face{Model: s.Gather(m), Split: s}
	f.Light, f.Heavy, f.Dimension = s.project(light, &f.Model), s.project(heavy, &f.Model), len(f.Values)
	anyLoose := len(f.Quotas) == 0
	a, b := newReader(&f.Light, 0), newReader(&f.Heavy, 0)
	for g := range f.Quotas {
		lo, hi := f.Span(g)
		if f.tighten(&f.Quotas[g], f.Held[g]+a.amountIn(&f.Model, lo, hi), f.Held[g]+b.amountIn(&f.Model, lo, hi), lo, hi) {
			f.Dimension--
		} else {
			anyLoose = true
		}
	}
	if f.tighten(&f.Total, f.Totals(&f.Light).Amount, f.Totals(&f.Heavy).Amount, 0, len(f.Values)) && anyLoose {
		f.Dimension--
	}
	return f
}

// tighten makes limits exact if both totals stand at the same end of them. If the
// items from lo to hi are too small for the limits to notice, it lifts them instead.
func (f *Face) tighten(limits *Range, a, b float64, lo, hi int) (tight bool) {
	dust := f.Tolerance / 8 * a
	for j := lo; j < hi && dust >= 0; j++ {
		dust -= f.UpperBound(j)
	}
	switch fall, rise := f.moves(*limits, a, b); {
	case dust >= 0:
		*limits = Free
	case !fall:
		limits.Hi = limits.Lo
	case !rise:
		limits.Lo = limits.Hi
	}
	return limits.Lo == limits.Hi
}
