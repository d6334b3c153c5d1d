package model

import (
	"math/bits"

	"github.com/knapwalk/knapwalk/solver/internal/bitset"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/kernel"
)

// reader goes through a choice in the order of the items.
type reader struct{ Choice }

func newReader(c *Choice, from int) reader {
	at, _ := c.find(from)
	return reader{Choice{c.Full, c.Parts[at:]}}
}

// read returns which of the n items from lo on, at most 64, are full and which are taken at all, and their amount.
func (r *reader) read(m *Model, lo, n int) (full, taken uint64, amount float64) {
	full = r.Full.Bits(lo, n)
	for taken, amount = full, m.amountOf(lo, full); len(r.Parts) > 0 && r.Parts[0].Item < lo+n; r.Parts = r.Parts[1:] {
		taken |= 1 << (r.Parts[0].Item - lo)
		amount += r.Parts[0].Amount
	}
	return full, taken, amount
}

// amountIn returns the amount of the items from lo to hi.
func (r *reader) amountIn(m *Model, lo, hi int) float64 {
	var sum exact.Compensated
	for ; lo < hi; lo += 64 {
		_, _, amount := r.read(m, lo, min(hi-lo, 64))
		sum.Add(amount)
	}
	return sum.Value()
}

// amountOf sums the bounds of the items lo + i, for each bit i of word.
func (m *Model) amountOf(lo int, word uint64) float64 {
	if len(m.Upper) == 0 {
		return float64(bits.OnesCount64(word))
	}
	return sumBounds(m.Upper[lo:], word)
}

func sumBounds(bounds []float64, word uint64) float64 {
	var sum exact.Compensated
	for ; word != 0; word &= word - 1 {
		sum.Add(bounds[bits.TrailingZeros64(word)])
	}
	return sum.Value()
}

// windows finds, for some groups at a time, the thresholds that suit a group's items
// in one choice or in both of two, and its amounts in them.
type windows struct {
	lens    kernel.Lens
	a, b    reader // b has no set if there is one choice
	pieces  [windowBatch]kernel.Piece
	amounts [windowBatch][2]float64
}

const windowBatch = 16

func (ws *windows) at(i int) *window { return (*window)(&ws.pieces[i].Window) }

// find does so for at least one of the groups from first to end, and returns for how many.
func (ws *windows) find(m *Model, first, end int) (count int) {
	for ; count < min(end-first, windowBatch); count++ {
		lo, hi := m.Span(first + count)
		if hi == lo || hi-lo > 64 {
			break
		}
		ws.read(m, count, lo, hi-lo)
	}
	if count > 0 {
		kernel.Extents(m.Values, m.Weights, ws.pieces[:count], &ws.lens)
		return count
	}
	w := anyThreshold()
	var amounts [2]exact.Compensated
	for lo, hi := m.Span(first); lo < hi; {
		for count = 0; count < windowBatch && lo < hi; count, lo = count+1, lo+64 {
			ws.read(m, count, lo, min(hi-lo, 64))
		}
		kernel.Extents(m.Values, m.Weights, ws.pieces[:count], &ws.lens)
		for i := range count {
			w.narrow(ws.at(i), true, true)
			amounts[0].Add(ws.amounts[i][0])
			amounts[1].Add(ws.amounts[i][1])
		}
	}
	*ws.at(0), ws.amounts[0] = w, [2]float64{amounts[0].Value(), amounts[1].Value()}
	return 1
}

// read makes the n items from lo on piece i.
func (ws *windows) read(m *Model, i, lo, n int) {
	p := &ws.pieces[i]
	p.Start, p.Size = lo, n
	if parts := ws.a.Parts; len(m.Upper) == 0 && ws.b.Full == nil && (len(parts) == 0 || parts[0].Item >= lo+n) {
		full := ws.a.Full.Bits(lo, n)
		p.Taken, p.Room, ws.amounts[i][0] = full, bitset.Mask(n)^full, float64(bits.OnesCount64(full))
		return
	}
	var full uint64
	full, p.Taken, ws.amounts[i][0] = ws.a.read(m, lo, n)
	if ws.b.Full != nil {
		alsoFull, alsoTaken, amount := ws.b.read(m, lo, n)
		full, p.Taken, ws.amounts[i][1] = full&alsoFull, p.Taken|alsoTaken, amount
	}
	p.Room = bitset.Mask(n) ^ full
	for k := 0; k < n && len(m.Upper) > 0; k++ {
		if m.Upper[lo+k] == 0 {
			p.Room &^= 1 << k
		}
	}
}
