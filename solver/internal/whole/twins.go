package whole

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/knapwalk/knapwalk/solver/internal/grouped"
)

// mergeTwins makes one item of those that are alike in value, weight and group,
// so that the search does not try them in every order. It also drops items that
// cannot be taken. It returns each item's index in the merged problem, or NoItem.
func mergeTwins(ctx context.Context, p *grouped.Problem) (merged *grouped.Problem, kinds []int32, _ error) {
	n := len(p.Values)
	m := *p
	m.Values, m.Weights, m.Upper = make([]float64, 0, n), make([]float64, 0, n), make([]float64, 0, n)
	m.Group = make([]int, 0, n)
	// An open hash table of indices plus 1; a map would take longer than the LP.
	width := bits.Len(uint(n)) + 1
	table := make([]int32, 1<<width)
	kinds = slices.Repeat([]int32{grouped.NoItem}, n)
	for j, q := range p.Values {
		if j%checkEvery == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		a, g, u := p.Weights[j], p.GroupOf(j), p.UpperBound(j)
		if u == 0 {
			continue
		}
		slot := hash(hash(hash(uint64(g))^math.Float64bits(q))^math.Float64bits(a)) >> (64 - width)
		for range maxProbes {
			if i := table[slot] - 1; i < 0 {
				table[slot] = int32(len(m.Values) + 1)
				break
			} else if m.Values[i] == q && m.Weights[i] == a && m.Group[i] == g {
				kinds[j] = i
				break
			}
			slot = (slot + 1) % uint64(len(table))
		}
		if kinds[j] == grouped.NoItem {
			kinds[j] = int32(len(m.Values))
			m.Values, m.Weights, m.Upper, m.Group = append(m.Values, q), append(m.Weights, a), append(m.Upper, 0), append(m.Group, g)
		}
		m.Upper[kinds[j]] = min(m.Upper[kinds[j]]+u, 2*MaxAmount)
	}
	return &m, kinds, nil
}

// maxProbes bounds the work for one item. Past it, twins stay apart.
const maxProbes = 64

func hash(v uint64) uint64 {
	v = (v ^ v>>32) * 0x9e3779b97f4a7c15
	return (v ^ v>>29) * 0xbf58476d1ce4e5b9
}

// splitTwins shares the amounts of merged items among p's, the first twin first.
// It uses amounts up.
func splitTwins(p *grouped.Problem, kinds []int32, amounts []float64) []float64 {
	x := make([]float64, len(kinds))
	for j, i := range kinds {
		if i != grouped.NoItem {
			x[j] = min(amounts[i], p.UpperBound(j))
			amounts[i] -= x[j]
		}
	}
	return x
}
