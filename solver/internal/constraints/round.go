package constraints

import "math"

// offerRounded rounds the LP's amounts down, adds greedily what fits, and offers the result if it
// meets the rows. With many rows that gives a first choice long before a dive reaches a leaf.
func (t *tree) offerRounded() {
	x := t.rounded
	for j, amount := range t.lp.Amounts() {
		lo, hi := t.Bounds(j)
		if x[j] = lo; amount > lo {
			x[j] = min(math.Floor(amount+nearlyWhole), hi)
		}
	}
	totals, columns := make([]float64, len(t.Rows)), make([][]term, len(x))
	for i := range t.Rows {
		r := &t.Rows[i]
		totals[i] = r.Total(x).Net
		for k := range r.Len(len(x)) {
			j, a := r.Entry(k)
			columns[j] = append(columns[j], term{i, a})
		}
	}
	for j, column := range columns {
		_, hi := t.Bounds(j)
		fits, helps := x[j] < hi, t.Values[j] > 0
		for _, e := range column {
			r, total, a := &t.Rows[e.row], totals[e.row], e.coefficient
			fits = fits && (a <= 0 || total+a <= r.Hi) && (a >= 0 || total+a >= r.Lo)
			helps = helps || a > 0 && total < r.Lo || a < 0 && total > r.Hi
		}
		if fits && helps {
			x[j]++
			for _, e := range column {
				totals[e.row] += e.coefficient
			}
		}
	}
	if t.Holds(x) {
		t.s.offer(x)
	}
}

// leastChoice returns the lower bounds as a choice with the given bound, if they meet the rows.
func (p *Problem) leastChoice(bound float64) []Choice {
	x, c := make([]float64, len(p.Values)), Choice{Bound: bound}
	if copy(x, p.Lower); !p.Holds(x) {
		return nil
	}
	for j, amount := range x {
		if amount > 0 {
			c.Items, c.Amounts = append(c.Items, j), append(c.Amounts, amount)
		}
	}
	return []Choice{c}
}
