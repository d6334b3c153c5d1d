package service

import (
	"github.com/knapwalk/knapwalk/internal/settings"
	"github.com/knapwalk/knapwalk/solver"
)

// Memory charged for an explanation; BenchmarkMemoryPerItem checks it.
const (
	bytesPerExplainedItem   = 128
	bytesPerAlternative     = 1 << 10
	bytesPerAlternativeItem = 48
)

// explanationBytes returns the memory for j's explanation. Unlike that of a method,
// it is held until the whole call is answered.
func (j *job) explanationBytes() int64 {
	asked := settings.Of(j.options)
	n, alternatives := int64(len(j.problem.Values)), int64(asked.MaxAlternatives)
	// The solver reports a number beyond its limits.
	if !asked.Explain || alternatives < 0 || alternatives > solver.MaxAlternatives || alternatives*n > solver.MaxAlternativeItems {
		return 0
	}
	return n*bytesPerExplainedItem + alternatives*(bytesPerAlternative+n*bytesPerAlternativeItem)
}
