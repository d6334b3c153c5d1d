package solver

import (
	"context"
	"errors"

	"github.com/knapwalk/knapwalk/internal/settings"
)

// Solve returns the optimum of p, in O(n) expected time unless its items are
// whole; see [TimeLimit] for those. An infeasible problem is a result, not an
// error: the error is an [*InputError] or that of ctx.
//
// Where several choices are equally good, the same one is returned on every run,
// but it need not be the one that [Trace] ends on.
func Solve(ctx context.Context, p Problem, options ...Option) (Solution, error) {
	o := settings.Of(options)
	if o.Explain {
		return solveAndExplain(ctx, p, o)
	}
	if len(p.Constraints) > 0 || o.Best != 0 || o.Differ != 0 {
		return solveConstrained(ctx, p, o)
	}
	if !p.isPlain() {
		return solveGrouped(ctx, p, o)
	}
	if err := p.checkShape(); err != nil {
		return Solution{}, err
	}
	if o.RatioList {
		return trace(ctx, p, nil, settings.Settings{RatioList: true})
	}
	return defaultStrategy.solveProblem(ctx, &p)
}

func (st *strategy) solveProblem(ctx context.Context, p *Problem) (Solution, error) {
	m := newModel(p)
	units := rescale(&m)
	o, err := st.solve(ctx, &m, m.guessPrice())
	if errors.Is(err, errBadNumber) {
		err = p.checkItems()
	}
	if err != nil {
		return Solution{}, err
	}
	if !units.restore(&o) {
		return trace(ctx, *p, nil, settings.Settings{})
	}
	return o.solution(&m), nil
}
