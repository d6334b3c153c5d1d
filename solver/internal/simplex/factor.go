package simplex

import (
	"cmp"
	"math"
	"slices"
)

// cancelled is the share of its terms below which a sum is taken for 0. It keeps
// rounding from turning zeros into pivots, whatever the scale of the data.
const cancelled = 0x1p-44

// sumOrZero returns x + y, or 0 if that is all rounding.
func sumOrZero(x, y float64) float64 {
	if sum := x + y; math.Abs(sum) > cancelled*math.Abs(y) {
		return sum
	}
	return 0
}

// A product is the inverse of a basis, as a series of elementary steps. Each scales
// one place of a vector and then takes multiples of it off other places.
type product struct {
	steps   []step
	entries []entry
}

type step struct {
	row        int32
	start, end int32 // its entries
	scale      float64
}

func (p *product) reset() { p.steps, p.entries = p.steps[:0], p.entries[:0] }

// close makes a step of the entries that were appended since the last one.
func (p *product) close(row int32, scale float64) {
	start := int32(0)
	if len(p.steps) > 0 {
		start = p.steps[len(p.steps)-1].end
	}
	p.steps = append(p.steps, step{row, start, int32(len(p.entries)), scale})
}

// solve replaces the column v by B⁻¹v.
func (p *product) solve(v []float64) {
	for _, s := range p.steps {
		if v[s.row] == 0 {
			continue
		}
		v[s.row] *= s.scale
		t := -v[s.row]
		for _, e := range p.entries[s.start:s.end] {
			v[e.index] = sumOrZero(v[e.index], float64(t*e.value))
		}
	}
}

// solveRow replaces the row v by vB⁻¹.
func (p *product) solveRow(v []float64) {
	for k := len(p.steps) - 1; k >= 0; k-- {
		s := &p.steps[k]
		sum, gross := v[s.row], 0.0
		for _, e := range p.entries[s.start:s.end] {
			term := float64(v[e.index] * e.value)
			sum, gross = sum-term, gross+math.Abs(term)
		}
		if math.Abs(sum) <= cancelled*gross {
			sum = 0
		}
		v[s.row] = sum * s.scale
	}
}

// factoring is the scratch space of factor.
type factoring struct {
	columns product // the basic items' columns; a step's row is the item
	upper   product
	counts  []int32 // of each row that still needs a pivot, the entries in the columns that do
	mixed   []int32 // the exclusive or of those columns' numbers, which names the last one
	queue   []int32
}

// factor rebuilds the inverse from isBasic. Rows whose slack is basic cost nothing, a
// row with one basic item is its own step, and what is left is split into L and U.
// An item whose column depends on others leaves the basis, and a slack enters it.
func (s *Simplex) factor() {
	f := &s.factoring
	f.columns.reset()
	s.inverse.reset()
	f.counts, f.mixed = zeros(f.counts, len(s.head)), zeros(f.mixed, len(s.head))
	for j, basic := range s.isBasic[:s.n] {
		if basic {
			start := len(f.columns.entries)
			f.columns.entries = s.appendColumn(f.columns.entries, j)
			for _, e := range f.columns.entries[start:] {
				f.counts[e.index]++
				f.mixed[e.index] ^= int32(len(f.columns.steps))
			}
			f.columns.close(int32(j), 1)
		}
	}
	f.queue = f.queue[:0]
	for i := range s.head {
		if s.head[i] = none; s.isBasic[s.n+i] {
			s.head[i] = int32(s.n + i)
		} else if f.counts[i] == 1 {
			f.queue = append(f.queue, int32(i))
		}
	}
	s.peel()
	s.eliminate()
	for i, v := range s.head {
		if v == none {
			s.head[i], s.isBasic[s.n+i] = int32(s.n+i), true
		}
	}
	s.updates = 0
}

// peel pivots on the rows that have one entry, and on those that this leaves with one.
func (s *Simplex) peel() {
	f := &s.factoring
	for next := 0; next < len(f.queue); next++ {
		i := f.queue[next]
		if f.counts[i] != 1 {
			continue
		}
		k, pivot := f.mixed[i], 0.0
		column := &f.columns.steps[k]
		for _, e := range f.columns.entries[column.start:column.end] {
			f.counts[e.index]--
			f.mixed[e.index] ^= k
			if e.index == i {
				pivot = e.value
				continue
			}
			s.inverse.entries = append(s.inverse.entries, e)
			if f.counts[e.index] == 1 && s.head[e.index] == none {
				f.queue = append(f.queue, e.index)
			}
		}
		s.inverse.close(i, 1/pivot)
		s.head[i], column.row = column.row, none
	}
}

// eliminate factors the remaining columns, the shortest first.
func (s *Simplex) eliminate() {
	f := &s.factoring
	rest := slices.DeleteFunc(f.columns.steps, func(c step) bool { return c.row == none })
	slices.SortFunc(rest, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.end-a.start, b.end-b.start), cmp.Compare(a.row, b.row))
	})
	f.upper.reset()
	peeled, w := len(s.inverse.steps), s.column
	clear(w)
	for _, column := range rest {
		for _, e := range f.columns.entries[column.start:column.end] {
			w[e.index] = e.value
			f.counts[e.index]--
		}
		(&product{s.inverse.steps[peeled:], s.inverse.entries}).solve(w)
		row := s.choosePivot(w)
		if row == none || len(s.inverse.entries)+len(f.upper.entries) > s.maxFill {
			s.isBasic[column.row], s.overfull = false, s.overfull || row != none
			clear(w)
			continue
		}
		pivot, before := w[row], len(s.inverse.entries)
		w[row] = 0
		for i, value := range w {
			switch {
			case value == 0:
			case s.head[i] == none:
				s.inverse.entries = append(s.inverse.entries, entry{int32(i), value / pivot})
			default:
				f.upper.entries = append(f.upper.entries, entry{int32(i), value})
			}
		}
		clear(w)
		if len(s.inverse.entries) > before {
			s.inverse.close(row, 1)
		}
		f.upper.close(row, 1/pivot)
		s.head[row] = column.row
	}
	for _, u := range slices.Backward(f.upper.steps) {
		s.inverse.entries = append(s.inverse.entries, f.upper.entries[u.start:u.end]...)
		s.inverse.close(u.row, u.scale)
	}
}

// choosePivot returns the sparsest open row among those in which w is not small, or none.
func (s *Simplex) choosePivot(w []float64) int32 {
	const threshold = 0.1
	largest, row := 0.0, int32(none)
	for i, value := range w {
		if math.Abs(value) > largest && s.head[i] == none {
			largest, row = math.Abs(value), int32(i)
		}
	}
	if row == none {
		return none
	}
	for i, value := range w {
		if value != 0 && math.Abs(value) >= threshold*largest && s.head[i] == none && s.factoring.counts[i] < s.factoring.counts[row] {
			row = int32(i)
		}
	}
	return row
}

// zeros returns n zeros, in the memory of list if it has room.
func zeros[T any](list []T, n int) []T {
	list = slices.Grow(list[:0], n)[:n]
	clear(list)
	return list
}
