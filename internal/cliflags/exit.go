package cliflags

import (
	"errors"

	"github.com/knapwalk/knapwalk/internal/rules"
)

// The exit statuses of a command that fails.
const (
	ExitError      = 1
	ExitUsage      = 2
	ExitInfeasible = 3
)

// ErrInfeasible ends a command whose printed answer is that there is no solution.
var ErrInfeasible = errors.New("infeasible")

// ExitStatus returns the status for a command's error, which may be nil. One that
// came before the work had started is a mistake on the command line.
func ExitStatus(err error, started bool) int {
	mistake, isMistake := errors.AsType[*rules.Mistake](err)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, ErrInfeasible):
		return ExitInfeasible
	case !started, isMistake && mistake.Usage:
		return ExitUsage
	}
	return ExitError
}
