package whole

import (
	"math"
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/model"
)

// affordable returns the windows of all the items that can move in a choice that reaches target.
func (s *search) affordable(c costs, target float64) (windows []window) {
	gap, reach := c.gap(target), s.proximity(c.node)
	for j := c.next(0, gap); j < len(c.Values); j = c.next(j+1, gap) {
		if w := c.window(j, gap, reach); w.Lo < w.Hi {
			windows = append(grown(windows), w)
		}
	}
	s.work += len(c.Values)/2 + len(windows)
	return windows
}

// grown doubles a full list, where append would add a quarter.
func grown[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return append(make([]T, 0, max(2*len(list), 64)), list...)
}

// proximity bounds the exchanges between the base and the nearest optimum. If no
// exchange shifts the weight by more than Δ steps, they can be ordered so that
// the running shift stays within ±Δ. Were there more than 2Δ, it would repeat, and
// the exchanges between would weigh nothing and gain nothing (Steinitz's lemma).
func (s *search) proximity(n *node) float64 {
	if !s.weights.onGrid || len(n.Upper) == 0 {
		return math.Inf(1)
	}
	var lo, hi float64
	for _, a := range n.Weights {
		if a < lo {
			lo = a
		} else if a > hi {
			hi = a
		}
	}
	if n.room() > hi-lo {
		return math.Inf(1)
	}
	return 2*math.Ceil((hi-lo)/stride(&n.Model, n.Weights)) + 1
}

// narrow cuts windows down to the amounts with which a choice of n can still fit the
// budget, and still reach target. The LP's prices say nothing about items that tie
// at them, so it asks those of the lightest choice and of the most valuable one.
func (s *search) narrow(n *node, windows []window, target float64) error {
	lightness := mapped(n.Weights, func(a float64) float64 { return -a })
	for _, aim := range []struct {
		values []float64
		least  float64
	}{{lightness, -n.Budget}, {n.Values, target}} {
		end := &node{Model: n.Model}
		end.Values, end.Budget, end.offsetSize = aim.values, largestLimit, math.Inf(1) // with no stride
		if _, err := s.relax(end); err != nil || end.base.taken == nil {
			return err
		}
		c, gap := s.costsOf(end), max(end.gap(aim.least), 0)
		for i, w := range windows {
			windows[i].Range = intersect(w.Range, c.window(w.item, gap, math.Inf(1)).Range)
		}
	}
	return nil
}

// binaryDigits measures a model by the digits of its bounds.
func binaryDigits(m *model.Model) int {
	digits := len(m.Values) - len(m.Upper)
	for _, u := range m.Upper {
		digits += bits.Len64(uint64(u))
	}
	return digits
}
