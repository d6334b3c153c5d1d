package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/knapwalk/knapwalk/solver/internal/exact"
)

// Without AVX2, and under purego, these tests hold the plain kernels to the same answers.

func classifyAllPlain(values, weights, bounds []float64, band *Band, above, near []uint64) (Totals, bool) {
	var sums lanes
	ok := classifyPlain(values, weights, bounds, band, above, near, &sums, 0)
	return sums.totals(), ok
}

func someNumbers(rng *rand.Rand, n int, least float64) []float64 {
	numbers := make([]float64, n)
	for i := range numbers {
		numbers[i] = least + float64(rng.IntN(9))*[]float64{1, 0.1, rng.Float64()}[rng.IntN(3)]
	}
	return numbers
}

func TestClassifyAndSumMatchThePlainLoopAtEveryLengthAndAlignment(t *testing.T) {
	t.Log("vector kernels:", Vector())
	rng := rand.New(rand.NewPCG(1, 1))
	bands := []Band{
		{[2]float64{1, 1}, [2]float64{0.5, 1}, [2]float64{1, 0}, [2]float64{-1, -2}, 1e100},
		{[2]float64{-1, 0}, [2]float64{0.1, 1}, [2]float64{0, 1}, [2]float64{math.Inf(-1), math.Inf(-1)}, 1e100},
		{[2]float64{-1, -1}, [2]float64{0.3, 0.3}, [2]float64{0.1, 0.1}, [2]float64{-2, -2}, 1e100},
		{[2]float64{0.1, 0.1}, [2]float64{0.1, 0.1}, [2]float64{0.1, 0.1}, [2]float64{0, 0}, 1e100},
	}
	for n := range Block + 1 {
		for shift := range 8 {
			values, weights := someNumbers(rng, n+shift, -3)[shift:], someNumbers(rng, n+shift/2, float64(-3*rng.IntN(2)))[shift/2:]
			for _, bounds := range [][]float64{nil, someNumbers(rng, n+shift%3, 0)[shift%3:]} {
				band := &bands[rng.IntN(len(bands))]
				var got, want [2][Block / 64]uint64
				totals, ok := Classify(values, weights, bounds, band, got[0][:], got[1][:])
				wantTotals, _ := classifyAllPlain(values, weights, bounds, band, want[0][:], want[1][:])
				if !ok || got != want || totals != wantTotals {
					t.Fatalf("%d items, shifted by %d: %v %x %+v, want %x %+v", n, shift, ok, got, totals, want, wantTotals)
				}
				if sum := Sum(values, weights, bounds, got[0][:(n+63)/64]); sum != wantTotals {
					t.Fatalf("%d items, shifted by %d: the sum of %x is %+v, want %+v", n, shift, got[0], sum, wantTotals)
				}
			}
		}
	}
}

func TestClassifySortsOutItems(t *testing.T) {
	// Scores are q and q − a. Above, on the upper edge, between the prices, below, and with no bound.
	values, weights, bounds := []float64{5, 2, 5, -5, 5}, []float64{-2, 0, 9, 1, 0}, []float64{3, 1, 1, 1, 0}
	band := Band{[2]float64{1, 1}, [2]float64{0, 1}, [2]float64{2, 2}, [2]float64{0, 0}, 1e100}
	var above, near [2]uint64
	totals, ok := Classify(slices.Repeat(values, 20), slices.Repeat(weights, 20), slices.Repeat(bounds, 20), &band, above[:], near[:])
	if !ok || above[0]&1023 != 0b00001_00001 || near[0]&1023 != 0b00110_00110 || totals != (Totals{300, -120, 120, 60}) {
		t.Errorf("%v, above %b, near %b, %+v", ok, above[0], near[0], totals)
	}
}

func TestClassifyRefusesABadNumberAnywhere(t *testing.T) {
	const n = 131
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 2e100, -2e100, -1, 1e100} {
		for at := range 3 * n {
			numbers := make([]float64, 3*n)
			numbers[at] = bad
			var above, near [3]uint64
			_, ok := Classify(numbers[:n], numbers[n:2*n], numbers[2*n:], &Band{Limit: 1e100}, above[:], near[:])
			if allowed := bad == 1e100 || bad == -1 && at < 2*n; ok != allowed {
				t.Fatalf("%v at %d: ok is %v", bad, at, ok)
			}
		}
	}
}

func TestLocateIsExactAtEveryLengthAndAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	kinds := []func() exact.Point{
		func() exact.Point { return exact.Point{X: rng.Float64(), Y: rng.Float64()} },
		func() exact.Point { return exact.Point{X: float64(rng.IntN(4)), Y: float64(rng.IntN(4))} },
		func() exact.Point { x := 1000 * rng.Float64(); return exact.Point{X: x, Y: 0.1*x + 0.3} },
		func() exact.Point { x := math.Exp(40 * rng.Float64()); return exact.Point{X: x, Y: x} },
		func() exact.Point { x := 1e-160 * rng.Float64(); return exact.Point{X: x, Y: x / 3} },
	}
	for n := range 65 {
		for shift := range 4 * len(kinds) {
			point := kinds[shift/4]
			sites := make([]Site, n+shift)[shift:]
			line, wanted := Line{point(), point(), point()}, (rng.Uint64()|rng.Uint64())&(1<<n-1)
			var wantRight, wantOn uint64
			for i := range sites {
				sites[i].Point = point()
				side := exact.Cross(line.Tail, line.Head, line.Origin, sites[i].Point)
				wantRight, wantOn = wantRight|oneIf(side < 0)<<i, wantOn|oneIf(side == 0)<<i
			}
			if right, on := Locate(sites, wanted, &line); right != wantRight&wanted || on != wantOn&wanted {
				t.Fatalf("%d sites of kind %d: right %b, on %b; want %b, %b", n, shift/4, right, on, wantRight&wanted, wantOn&wanted)
			}
		}
	}
}

func TestPartitionAtEveryLengthAndAlignment(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := range 200 {
		for shift := range 4 {
			keys, entries, pivot := someNumbers(rng, n, 0), make([]Entry, n+shift)[shift:], float64(rng.IntN(6)-1)
			for i, key := range keys {
				entries[i] = Entry{key, i}
			}
			front, seen := Partition(entries, pivot), map[int]bool{}
			for i, e := range entries {
				if e.Key > pivot != (i < front) || e.Key != keys[e.Index] || seen[e.Index] {
					t.Fatalf("%d of %v are said to exceed %v", front, entries, pivot)
				}
				seen[e.Index] = true
			}
		}
	}
}
