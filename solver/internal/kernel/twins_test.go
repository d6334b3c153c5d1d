package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// tiedItems draws items of either sign with many equal scores, and a band among them.
func tiedItems(rng *rand.Rand, n int) (values, weights, bounds []float64, band Band) {
	number := func() float64 { return float64(rng.IntN(9)-3) / []float64{1, 10}[n%2] }
	for range n {
		values, weights = append(values, number()), append(weights, number())
		if n%3 == 0 {
			bounds = append(bounds, float64(rng.IntN(4))/10)
		}
	}
	lower := [2]float64{number(), number()}
	upper := [2]float64{lower[0] + float64(rng.IntN(2)), lower[1] + float64(rng.IntN(2))}
	return values, weights, bounds, Band{ValueScale: [2]float64{-1, -1}, WeightScale: [2]float64{0.5, 1}, Upper: upper, Lower: lower}
}

func TestContestsAndExtentsAgreeWithTheirPlainLoops(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for n := 1; n < 400; n++ {
		values, weights, bounds, band := tiedItems(rng, n)
		var contests []Contest
		for start := 0; start < n; start += contests[len(contests)-1].Size {
			lo := float64(rng.IntN(5)) / 2
			contests = append(contests, Contest{Start: start, Size: min(1+rng.IntN(MaxContest), n-start), Lo: lo, Hi: lo + float64(rng.IntN(3))})
			if c := &contests[len(contests)-1]; lo <= 1 && rng.IntN(2) == 0 {
				c.Hi = 1
			}
		}
		Contests(values, weights, bounds, contests, &band)
		for _, got := range contests {
			want := got
			if contestPlain(values, weights, bounds, &want, &band); got != want {
				t.Fatalf("got %+v, want %+v", got, want)
			}
		}
		var pieces []Piece
		for start := 0; start < n; start += pieces[len(pieces)-1].Size {
			size := min(1+rng.IntN(1+rng.IntN(64)), n-start)
			pieces = append(pieces, Piece{Start: start, Size: size, Taken: rng.Uint64() >> (64 - size), Room: rng.Uint64() >> (64 - size)})
		}
		want, lens := slices.Clone(pieces), Lens{band.ValueScale, band.WeightScale, 0x1p-10}
		Extents(values, weights, pieces, &lens)
		if extentsPlain(values, weights, want, &lens); !slices.Equal(pieces, want) {
			t.Fatalf("got %+v, want %+v", pieces, want)
		}
	}
}

func TestSiftAgreesWithClassify(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for n := 1; n <= Block; n++ {
		values, weights, _, first := tiedItems(rng, n)
		_, _, _, second := tiedItems(rng, n)
		bands, groups := []Band{first, second}, make([]int, n)
		var above, near, wantAbove, wantNear [Block / 64]uint64
		for j := range groups {
			groups[j] = rng.IntN(2)
			var isAbove, isNear [1]uint64
			bands[groups[j]].Limit = 10
			Classify(values[j:j+1], weights[j:j+1], nil, &bands[groups[j]], isAbove[:], isNear[:])
			wantAbove[j/64], wantNear[j/64] = wantAbove[j/64]|isAbove[0]<<(j%64), wantNear[j/64]|isNear[0]<<(j%64)
		}
		lines := []Lines{{first.Upper, first.Lower}, {second.Upper, second.Lower}}
		if !Sift(values, weights, groups, &first, lines, above[:], near[:]) || above != wantAbove || near != wantNear {
			t.Fatalf("%d items: got %x and %x, want %x and %x", n, above, near, wantAbove, wantNear)
		}
		if groups[rng.IntN(n)] = []int{-1, 2, 1 << 30}[n%3]; Sift(values, weights, groups, &first, lines, above[:], near[:]) {
			t.Fatalf("%d items: a group without lines goes unnoticed", n)
		}
	}
}

func TestRoughScoresAreCounted(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for n := 1; n < 300; n++ {
		values, weights, _, _ := tiedItems(rng, n)
		words := (n + 63) / 64
		scores, got, want := slices.Repeat([]float32{-1e9}, 64*words), make([]uint64, words), make([]uint64, words)
		RoughScores(values, weights, -1, 0.5, scores)
		pivot, count := scores[rng.IntN(n)], 0
		for j, q := range values {
			if float32(-q-weights[j]/2) > pivot {
				want[j/64], count = want[j/64]|1<<(j%64), count+1
			}
		}
		for _, exceeding := range []func([]float32, float32, []uint64) int{Exceeding, exceedingPlain} {
			if exceeding(scores, pivot, got) != count || !slices.Equal(got, want) {
				t.Fatalf("%d items: got %x, want %x", n, got, want)
			}
		}
	}
}

func TestListAgreesWithItsPlainLoopAndKeepsToItsRoom(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for range 300 {
		set := make([]uint64, rng.IntN(14))
		for w := range set {
			set[w] = []uint64{0, math.MaxUint64, rng.Uint64(), rng.Uint64() & rng.Uint64() & rng.Uint64()}[rng.IntN(4)]
		}
		want := listPlain([]int{0}, set, 5)
		room := 1 + rng.IntN(len(want)+9)
		buffer := make([]int, room+8)
		if got := List(buffer[:1:room], set, 5); !slices.Equal(got, want) || slices.Max(buffer[room:]) != 0 {
			t.Fatalf("got %v, want %v; beyond the room: %v", got, want, buffer[room:])
		}
	}
}

func TestWithinFindsABadNumberAnywhere(t *testing.T) {
	numbers := slices.Repeat([]float64{1, -1, 0}, 9)
	for j := range numbers {
		for x, want := range map[float64]bool{-100: true, 100.5: false, -101: false, math.NaN(): false, math.Inf(1): false} {
			if numbers[j] = x; Within(numbers, 100) != want {
				t.Fatalf("%v at place %d: want %v", x, j, want)
			}
		}
		numbers[j] = -1
	}
}
