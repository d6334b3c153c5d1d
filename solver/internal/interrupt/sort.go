// Package interrupt lets long steps stop when a context ends.
package interrupt

import (
	"context"
	"slices"
)

// period is the number of small steps between looks at a context.
const period = 1 << 15

// Check returns the error of ctx on every few thousandth step, and otherwise nil.
func Check(ctx context.Context, step int) error {
	if step%period != 0 {
		return nil
	}
	return ctx.Err()
}

// Sort sorts s, unless ctx ends first.
func Sort[T any](ctx context.Context, s []T, compare func(T, T) int) error {
	if len(s) < period {
		slices.SortFunc(s, compare)
		return nil
	}
	var err error
	calls := 0
	slices.SortFunc(s, func(x, y T) int {
		if err != nil {
			return 0 // equal elements are sorted in linear time
		}
		calls++
		err = Check(ctx, calls)
		return compare(x, y)
	})
	return err
}
