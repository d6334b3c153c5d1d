package whole

import "github.com/knapwalk/knapwalk/solver/internal/grouped"

// less returns what is left of r once an amount is fixed.
func less(r grouped.Range, fixed float64) grouped.Range {
	return grouped.Range{Lo: max(r.Lo-fixed, 0), Hi: r.Hi - fixed}
}

func shift(r grouped.Range, by float64) grouped.Range {
	return grouped.Range{Lo: r.Lo + by, Hi: r.Hi + by}
}

func intersect(a, b grouped.Range) grouped.Range {
	return grouped.Range{Lo: max(a.Lo, b.Lo), Hi: min(a.Hi, b.Hi)}
}

func plus(a, b grouped.Range) grouped.Range {
	return grouped.Range{Lo: a.Lo + b.Lo, Hi: a.Hi + b.Hi}
}
