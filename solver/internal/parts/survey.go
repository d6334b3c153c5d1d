package parts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/solver"
	"github.com/knapwalk/knapwalk/solver/internal/exact"
	"github.com/knapwalk/knapwalk/solver/internal/model"
	"github.com/knapwalk/knapwalk/solver/internal/selection"
)

// Summary is what a pass has learnt of some parts. The zero Summary is that of none.
// It depends only on which parts it has, not on the order in which they came.
type Summary struct{ s summaryState }

type summaryState struct {
	SampleSize, MaxBand int
	Records             []record
	BandSize            int // beyond MaxBand, the records drop their bands

	// Each unit of the sample has a random key below Rate, the share of all units that it holds.
	Sample block
	Keys   floats
	Rate   float64
}

// record is the summary of one part.
type record struct {
	ID      string
	Fixed   model.Totals
	Near    int         // how many items are undecided
	Band    block       // those, with equal units merged
	Amounts model.Range // in the first pass, the totals that its bounds and quotas allow
}

// A large part is first thinned by the solver's own sample.
const firstRate, thinnedFrom = 1.0 / 16, 1 << 14

// Survey makes the plan's pass over one part, which has at least one item. Its error is
// a [*solver.InputError] with an index in the part, a [*QuotaError], or that of ctx.
func (p *Plan) Survey(ctx context.Context, part Part) (*Summary, error) {
	m, _, err := p.s.model(&part)
	if err != nil {
		return nil, err
	}
	r, rate := record{ID: part.ID}, firstRate
	if len(p.s.Regions) == 0 {
		rate = min(rate, float64(p.s.SampleSize)/float64(max(p.s.Near, 1)))
		if r.Amounts, err = allowedAmounts(&m); err != nil {
			return nil, err
		}
	} else {
		split, err := p.s.Regions[0].Split(ctx, &m)
		if err != nil {
			return nil, err
		}
		m = split.Gather(&m)
		kinds := findKinds(&m)
		r.Band = kinds.merged(&m)
	}
	r.Fixed, r.Near = m.Fixed, len(m.Values)
	s := summaryState{SampleSize: p.s.SampleSize, MaxBand: p.s.MaxBand, Records: []record{r}, BandSize: len(r.Band.Values), Rate: rate}
	s.draw(&m, part.ID)
	s.shrink()
	return &Summary{s}, ctx.Err()
}

// allowedAmounts returns the least and the greatest total amount of an arranged model.
func allowedAmounts(m *model.Model) (model.Range, error) {
	var least, most exact.Compensated
	for g := range max(len(m.Quotas), 1) {
		quota, held := model.Free, m.Fixed.Amount
		if len(m.Quotas) > 0 {
			quota, held = m.Quotas[g], m.HeldBy(g)
		}
		var capacity exact.Compensated
		capacity.Add(held)
		for j, hi := m.Span(g); j < hi; j++ {
			capacity.Add(m.UpperBound(j))
		}
		if misses(model.Range{Lo: held, Hi: capacity.Value()}, quota) {
			return model.Range{}, &QuotaError{g}
		}
		least.Add(max(held, quota.Lo))
		most.Add(min(capacity.Value(), quota.Hi))
	}
	return model.Range{Lo: least.Value(), Hi: most.Value()}, nil
}

// misses reports whether all the amounts are outside limits by more than the tolerance.
func misses(amounts, limits model.Range) bool {
	return amounts.Hi < limits.Lo*(1-solver.Tolerance) || amounts.Lo > limits.Hi*(1+solver.Tolerance)
}

func (s *summaryState) draw(m *model.Model, id string) {
	rate := 1.0
	if n := len(m.Values); n >= thinnedFrom {
		small := m.Sample(max(int(math.Ceil(s.Rate*float64(n))), firstRate*thinnedFrom))
		m, rate = &small.Model, small.Rate
	}
	seed := fnv.New64a()
	seed.Write([]byte(id))
	random := selection.Generator(seed.Sum64())
	for unit := range units(m) {
		if key := rate * float64(random.Below(1<<30)) / (1 << 30); key < s.Rate {
			s.Sample.add(m, unit, 1)
			s.Keys = append(s.Keys, key)
		}
	}
}

// Merge adds to s the parts of another summary of the same pass.
func (s *Summary) Merge(other *Summary) {
	own, more := &s.s, &other.s
	if len(more.Records) == 0 {
		return
	}
	if len(own.Records) == 0 {
		own.SampleSize, own.MaxBand, own.Rate = more.SampleSize, more.MaxBand, more.Rate
	}
	own.Records, own.BandSize = append(own.Records, more.Records...), own.BandSize+more.BandSize
	if more.Rate < own.Rate {
		own.thin(more.Rate)
	}
	own.addSample(&more.Sample, more.Keys)
	own.shrink()
}

// addSample adds the units of a sample whose keys are below the rate.
func (s *summaryState) addSample(sample *block, keys []float64) {
	m := sample.arranged(model.Model{})
	for unit, key := range keys {
		if key < s.Rate {
			s.Sample.add(m, unit, 1)
			s.Keys = append(s.Keys, key)
		}
	}
}

func (s *summaryState) thin(rate float64) {
	sample, keys := s.Sample, s.Keys
	s.Sample, s.Keys, s.Rate = block{}, nil, rate
	s.addSample(&sample, keys)
}

// shrink brings s within its sizes.
func (s *summaryState) shrink() {
	for len(s.Sample.Values) > s.SampleSize {
		s.thin(s.Rate / 2)
	}
	for i := 0; i < len(s.Records) && s.BandSize > s.MaxBand; i++ {
		s.Records[i].Band = block{}
	}
}

// MarshalBinary implements [encoding.BinaryMarshaler].
func (s *Summary) MarshalBinary() ([]byte, error) { return encode(&s.s) }

// UnmarshalBinary implements [encoding.BinaryUnmarshaler].
func (s *Summary) UnmarshalBinary(data []byte) error { return decode(data, &s.s) }

// sorted returns the records by ID, with the exact sums of their totals.
func (s *summaryState) sorted() ([]record, model.Totals, error) {
	records := slices.SortedFunc(slices.Values(s.Records), func(a, b record) int { return cmp.Compare(a.ID, b.ID) })
	if len(records) == 0 {
		return nil, model.Totals{}, errors.New("there are no items")
	}
	var fixed model.Tally
	for i, r := range records {
		if i > 0 && r.ID == records[i-1].ID {
			return nil, model.Totals{}, fmt.Errorf("two parts have the ID %q", r.ID)
		}
		fixed.AddTotals(r.Fixed)
	}
	return records, fixed.Totals(), nil
}
