package simplex

import (
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Program is a linear program whose numbers the caller has validated:
//
//	maximise Σ q·x  subject to  Lo ≤ Σ a·x ≤ Hi for each row,  0 ≤ l ≤ x ≤ u < ∞
type Program struct {
	Values       []float64
	Lower, Upper []float64 // empty means 0, and 1, for all
	Rows         []Row
	Tolerance    float64 // by what share of Σ|a·x| a row may be missed
}

// Bounds returns the least and the most of item j.
func (p *Program) Bounds(j int) (lo, hi float64) {
	lo, hi = 0, 1
	if len(p.Lower) > 0 {
		lo = p.Lower[j]
	}
	if len(p.Upper) > 0 {
		hi = p.Upper[j]
	}
	return lo, hi
}

// Holds reports whether the amounts x meet every row.
func (p *Program) Holds(x []float64) bool {
	for i := range p.Rows {
		if r := &p.Rows[i]; !p.Allows(r, r.Total(x)) {
			return false
		}
	}
	return true
}

// Allows reports whether r allows the total t.
func (p *Program) Allows(r *Row, t Total) bool {
	play := p.Tolerance * (t.Gross + r.Settled)
	return t.Net >= r.Lo-play && t.Net <= r.Hi+play
}

// Row limits a total. Lo or Hi may be infinite.
type Row struct {
	Items        []int     // nil means all
	Coefficients []float64 // empty means 1 for each
	Lo, Hi       float64
	Settled      float64 // Σ|a·x| of items that were taken out of the row, and out of Lo and Hi
}

// Len returns the number of entries of r in a program of n items.
func (r *Row) Len(n int) int {
	if r.Items == nil {
		return n
	}
	return len(r.Items)
}

// Entry returns the k-th item of r and its coefficient.
func (r *Row) Entry(k int) (item int, coefficient float64) {
	item, coefficient = k, 1
	if r.Items != nil {
		item = r.Items[k]
	}
	if len(r.Coefficients) > 0 {
		coefficient = r.Coefficients[k]
	}
	return item, coefficient
}

// AddTo adds factor times each coefficient to the item's place in sums.
func (r *Row) AddTo(sums []float64, factor float64) {
	switch {
	case factor == 0:
	case r.Items == nil && len(r.Coefficients) > 0:
		addScaled(sums, factor, r.Coefficients)
	case r.Items == nil:
		for j := range sums {
			sums[j] += factor
		}
	default:
		for k := range r.Len(len(sums)) {
			j, a := r.Entry(k)
			sums[j] += float64(factor * a)
		}
	}
}

func addScaled(sums []float64, factor float64, terms []float64) {
	sums = sums[:len(terms)]
	for j, a := range terms {
		sums[j] += float64(factor * a)
	}
}

// Total is Σ a·x, and Σ|a·x|, by which its rounding is judged.
type Total struct{ Net, Gross float64 }

// Total returns the total of r at the amounts x, to within a few roundings of its Gross.
func (r *Row) Total(x []float64) Total {
	const run = 16 // terms that are summed plainly
	var net exact.Compensated
	gross, n := 0.0, r.Len(len(x))
	for start := 0; start < n; start += run {
		end, sum, size := min(start+run, n), 0.0, 0.0
		switch {
		case r.Items == nil && len(r.Coefficients) > 0:
			amounts := x[start:end]
			for k, a := range r.Coefficients[start:end] {
				term := float64(a * amounts[k])
				sum, size = sum+term, size+math.Abs(term)
			}
		case r.Items == nil:
			for _, amount := range x[start:end] {
				sum += amount
			}
			size = sum
		default:
			for k := start; k < end; k++ {
				j, a := r.Entry(k)
				term := float64(a * x[j])
				sum, size = sum+term, size+math.Abs(term)
			}
		}
		net.Add(sum)
		gross += size
	}
	return Total{net.Value(), gross}
}

// End returns the end of r at which it can have the given price, which is not 0.
func (r *Row) End(price float64) float64 {
	if price > 0 {
		return r.Hi
	}
	return r.Lo
}

// Priced returns the items' reduced costs at the given prices of the rows, and a value,
// with room for rounding, that no amounts can pass. Amounts fall short of it by at
// least each item's reduced cost times its distance from the bound that this favours.
func (p *Program) Priced(prices []float64) (reduced []float64, bound float64) {
	n := len(p.Values)
	reduced, gross := slices.Clone(p.Values), make([]float64, n)
	var total exact.Compensated
	magnitude := 0.0
	for i, y := range prices {
		if r := &p.Rows[i]; y != 0 {
			total.Add(float64(y * r.End(y)))
			magnitude += math.Abs(float64(y * r.End(y)))
			for k := range r.Len(n) {
				j, a := r.Entry(k)
				reduced[j] -= float64(y * a)
				gross[j] += math.Abs(float64(y * a))
			}
		}
	}
	for j, q := range p.Values {
		size := gross[j] + math.Abs(q)
		if math.Abs(reduced[j]) <= noise*size {
			reduced[j] = 0
		}
		x, hi := p.Bounds(j)
		if reduced[j] > 0 {
			x = hi
		}
		total.Add(float64(reduced[j] * x))
		magnitude += float64(size * x)
	}
	return reduced, rounded(total.Value(), magnitude)
}

// rounded raises a bound by what rounding may have taken from terms of the given magnitude.
func rounded(bound, magnitude float64) float64 {
	const rounding = 0x1p-48
	if bound += float64(rounding * magnitude); math.IsNaN(bound) {
		return math.Inf(1)
	}
	return bound
}
