package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/knapwalk/knapwalk/internal/settings"
)

// Solve returns the optimum of p.
func Solve(ctx context.Context, p Problem, options ...Option) (Solution, error) {
	return Trace(ctx, p, func(Pivot) error { return nil }, options...)
}

// Verify checks that s is the right answer to p.
func Verify(p Problem, s Solution) error {
	want, err := Solve(context.Background(), p)
	if err == nil && math.Abs(want.Objective-s.Objective) > 1e-9*math.Abs(want.Objective) {
		return fieldError("objective", "differs")
	}
	return err
}

// Trace walks the value curve, scanning every item at each pivot.
func Trace(ctx context.Context, p Problem, visit func(Pivot) error, options ...Option) (Solution, error) {
	o := settings.Of(options)
	if o.ToEnd {
		p.Budget = 0
	}
	if err := p.Validate(); err != nil {
		return Solution{}, err
	}
	if o.ToEnd {
		p.Budget = math.Inf(1)
	}
	n, sign, total := len(p.Values), 1.0, 0.0
	if p.Minimize {
		sign = -1
	}
	q, a, u, x := make([]float64, n+1), append(slices.Clone(p.Weights), 0), make([]float64, n+1), make([]float64, n+1)
	order := []int{n}
	for j := range n {
		q[j], u[j], order = sign*p.Values[j], p.upperBound(j), append(order, j)
		total += u[j]
	}
	lo, hi := p.Count.Bounds()
	if lo > total*(1+1e-13) {
		return Solution{Status: Infeasible, Cause: CauseCount}, nil
	}
	left := max(lo, min(hi, total))
	u[n] = left - lo
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(a[i], a[j]), cmp.Compare(q[j], q[i])) })
	var weight, value float64
	for _, j := range order {
		x[j] = min(left, u[j])
		left, weight, value = left-x[j], weight+a[j]*x[j], value+q[j]*x[j]
	}
	if weight > p.Budget+1e-13*math.Abs(weight) {
		return Solution{Status: Infeasible, Cause: CauseBudget, MinBudget: weight}, nil
	}
	basis := func() (full []int, part []ItemAmount) {
		for j := range n {
			if x[j] > u[j]*(1-1e-13) && u[j] > 0 {
				full = append(full, j)
			} else if x[j] > 1e-13 {
				part = append(part, ItemAmount{j, x[j]})
			}
		}
		return full, part
	}
	none := ItemAmount{Item: NoItem}
	share := func(j int) ItemAmount {
		if j == n {
			return none
		}
		return ItemAmount{j, x[j]}
	}
	e := Pivot{From: none, To: none, Full: func() []int { full, _ := basis(); return full }}
	from, to := 0, 0
	for {
		e.BudgetUsed, e.Objective, e.Fractional = weight, sign*value, none
		if _, part := basis(); len(part) > 0 {
			e.Fractional = part[0]
		}
		if err := cmp.Or(ctx.Err(), visit(e)); err != nil {
			return Solution{}, err
		}
		if weight >= p.Budget {
			break
		}
		best := 0.0
		for i := range x {
			for j := 0; j <= n && x[i] > 1e-13; j++ {
				if t := (q[j] - q[i]) / (a[j] - a[i]); a[j] > a[i] && x[j] < u[j]*(1-1e-13) && t > best {
					best, from, to = t, i, j
				}
			}
		}
		if e.Theta = sign * best; best == 0 {
			break
		}
		d := min(x[from], u[to]-x[to])
		x[from], x[to], weight, value = x[from]-d, x[to]+d, weight+d*(a[to]-a[from]), value+d*(q[to]-q[from])
		e.Step, e.From, e.To = e.Step+1, share(from), share(to)
	}
	if over := weight - p.Budget; over > 0 && e.Step > 0 {
		d := over / (a[to] - a[from])
		x[from], x[to], weight, value = x[from]+d, x[to]-d, p.Budget, value-d*(q[to]-q[from])
	}
	s := Solution{Status: Optimal, Objective: sign * value, BudgetUsed: weight, BudgetPrice: e.Theta, CountPrice: sign*q[to] - e.Theta*a[to]}
	s.Full, s.Fractional = basis()
	return s, nil
}
