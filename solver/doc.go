// Package solver chooses r of n items under a budget, for the most value:
//
//	maximise Σ q·x  subject to  Σ a·x ≤ T,  Σ x = r,  0 ≤ x ≤ u
//
// with values q and weights a of any sign, and a count r that is any real number or a range.
// A [Problem] may add lower bounds, groups with counts of their own, constraints and whole items.
//
// Draw each item as a point (weight, value). At an optimum one line separates the
// full items, above it, from the empty ones, and the fractional items lie on it.
// Its slope is the budget price and its intercept the count price. [Solve] finds
// that line directly. [Trace] turns it from vertical to flat and reports each change
// of the choice, as in Joong-Yeon Won's "On a Two Dimensional Linear Programming
// Knapsack Problem with the Extended GUB Constraint". [Verify] checks an answer
// against its prices.
//
// Results are deterministic and involve no absolute epsilon: see [Tolerance]. A
// price too large for a float64 is reported as the largest that there is. All
// functions may be called concurrently.
package solver
