package service

import (
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/solver"
)

// Memory charged for what a call asks beyond a plain solve; BenchmarkMemoryPerItem checks it.
const (
	bytesPerRatio      = 40 // of the ratio list, for each pair of items
	bytesPerWholeItem  = 128
	bytesPerLowerBound = 64

	bytesPerConstrainedItem = 256
	bytesPerConstraint      = 2 << 10 // or group beside them
	bytesPerConstraintEntry = 64
	bytesPerRowPair         = 48 // the simplex method's factors fill in, up to denseRows
	denseRows               = 1024
	bytesPerBoundTable      = 8 << 20 // a search fills it before it checks its memory limit

	bytesPerCurveItem = 256
	bytesPerPoint     = 200 // of a curve, with its text in JSON

	bytesPerExplainedItem   = 128
	bytesPerAlternative     = 1 << 10 // or next best choice
	bytesPerAlternativeItem = 48
	bytesPerListedNumber    = 24 // of a next best choice, also encoded
)

// work returns what the limits count of j's next run.
func (j *job) work() limits.Work {
	p := &j.problem
	n := int64(len(p.Values))
	w := limits.Work{Items: len(p.Values), Groups: len(p.Groups), Extra: j.memory + int64(len(p.LowerBounds))*bytesPerLowerBound}
	if p.WholeItems {
		w.Extra += n * bytesPerWholeItem
	}
	if j.asked.RatioList && n <= solver.MaxRatioListItems {
		w.Extra += n * n / 2 * bytesPerRatio
	}
	if len(p.Constraints) > 0 || j.asked.Best > 1 {
		rows := int64(len(p.Constraints) + len(p.Groups))
		dense := min(rows, denseRows)
		w.Extra += n*bytesPerConstrainedItem + rows*bytesPerConstraint + dense*dense*bytesPerRowPair
		if p.WholeItems {
			w.Extra += bytesPerBoundTable
		}
	}
	for _, c := range p.Constraints {
		entries := int64(len(c.Items))
		if entries == 0 {
			entries = n
		}
		w.Extra += entries * bytesPerConstraintEntry
	}
	return w
}

// answerBytes returns the memory for j's explanation and next best choices. Unlike that
// of its work, it is held until the whole call is answered. A number beyond the solver's
// limits costs nothing, since the solver reports it.
func (j *job) answerBytes() (bytes int64) {
	n, alternatives := int64(len(j.problem.Values)), int64(j.asked.MaxAlternatives)
	if j.asked.Explain && alternatives >= 0 && alternatives <= solver.MaxAlternatives && alternatives*n <= solver.MaxAlternativeItems {
		bytes += n*bytesPerExplainedItem + alternatives*(bytesPerAlternative+n*bytesPerAlternativeItem)
	}
	if best := int64(j.asked.Best); best > 1 && best <= solver.MaxBest && j.problem.WholeItems {
		listed, p := n, j.request.GetProblem()
		if most := max(p.GetCount(), p.GetMaxCount()); most > 0 && most < float64(n) {
			listed = int64(most)
		}
		if j.request.GetIncludeAmounts() {
			listed += n
		}
		bytes += best * (bytesPerAlternative + listed*bytesPerListedNumber)
	}
	return bytes
}
