package model

import (
	"math"

	"github.com/knapwalk/knapwalk/solver/internal/parallel"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

const maxSampleSize = 1 << 14

// Miniature takes one item at random from each of about n^(2/3) equal stretches,
// so that neither sorted nor periodic input misleads it.
func (m Model) Miniature() Model {
	n := len(m.Values)
	size := min(int(math.Cbrt(float64(n)*float64(n))), maxSampleSize)
	rate := float64(size) / float64(n)
	small := Model{
		Values:   make([]float64, size),
		Weights:  make([]float64, size),
		Minimize: m.Minimize, Tolerance: m.Tolerance,
		Budget: rate * (m.Budget - m.Fixed.Weight),
		Total:  Range{rate * max(m.Total.Lo-m.Fixed.Amount, 0), rate * max(m.Total.Hi-m.Fixed.Amount, 0)},
	}
	if len(m.Upper) > 0 {
		small.Upper = make([]float64, size)
	}
	stretch := float64(n) / float64(size)
	const share = 4096 // of the draws, for one core at a time
	parallel.Do((size+share-1)/share, func(c int) {
		random := selection.Generator(c * n)
		for i := c * share; i < min((c+1)*share, size); i++ {
			j := min(int(float64(i)*stretch)+random.Below(int(stretch)+1), n-1)
			small.Values[i], small.Weights[i] = m.Values[j], m.Weights[j]
			if small.Upper != nil {
				small.Upper[i] = m.Upper[j]
			}
		}
	})
	return small
}

// Moments accumulates a sum and a sum of squares.
type Moments struct{ n, Sum, squares float64 }

func (m *Moments) Add(x float64) { m.n, m.Sum, m.squares = m.n+1, m.Sum+x, m.squares+float64(x*x) }

// ErrorOfSum is the standard error of the sum of n draws, of which those not added were 0.
func (m *Moments) ErrorOfSum(n int) float64 {
	return math.Sqrt(max(m.squares-m.Sum*m.Sum/float64(n), 0))
}

// Typical is the root mean square.
func (m *Moments) Typical() float64 { return math.Sqrt(m.squares / max(m.n, 1)) }
