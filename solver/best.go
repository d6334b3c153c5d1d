package solver

import (
	"fmt"
	"slices"

	"github.com/knapwalk/knapwalk/internal/settings"
)

// MaxBest is the most choices that [Best] lists.
const MaxBest = 10_000

// Best makes [Solve] list the k best choices of whole items: the answer, then
// k − 1 in Solution.NextBest, ties included, or all that exist. If a limit ends the
// search, Solution.StoppedBy names it, and the choices that are [Optimal] are proven.
func Best(k int) Option { return func(s *settings.Settings) { s.Best = k } }

// Differ makes each choice of [Best] the best that leaves out at least d items of
// every earlier one. It needs upper bounds of at most 1.
func Differ(d int) Option { return func(s *settings.Settings) { s.Differ = d } }

// LimitError reports that a limit ended a search for whole items with constraints before
// it had found any choice. There may be one, or none.
type LimitError struct{ StoppedBy StoppedBy }

func (e *LimitError) Error() string {
	if e.StoppedBy == StoppedByShutdown {
		return "a shutdown ended the search before any choice was found"
	}
	return fmt.Sprintf("the %v limit ended the search before any choice was found", e.StoppedBy)
}

// checkBest checks the options Best and Differ for the valid problem p.
func (p *Problem) checkBest(o settings.Settings) error {
	switch {
	case o.Best < 0:
		return fieldError("best", "%d is negative", o.Best)
	case o.Best > MaxBest:
		return fieldError("best", "%d is beyond the limit of %d", o.Best, MaxBest)
	case o.Best > 1 && !p.WholeItems:
		return fieldError("best", "needs whole items")
	case o.Differ < 0:
		return fieldError("differ", "%d is negative", o.Differ)
	case o.Differ > 0 && o.Best == 0:
		return fieldError("differ", "needs best, the number of choices to list")
	case o.Differ > 0:
		if j := slices.IndexFunc(p.UpperBounds, func(u float64) bool { return u > 1 }); j >= 0 {
			return fieldError("differ", "needs upper bounds of at most 1, but that of item %d is %v", j, p.UpperBounds[j])
		}
	}
	return nil
}
