package kernel

import "math/bits"

// RoughScores sets scores[j] to valueScale·q − weightScale·a of item j in single
// precision, which may make two equal but never reverses them.
func RoughScores(values, weights []float64, valueScale, weightScale float64, scores []float32) {
	for j := roughScoresVector(values, weights, valueScale, weightScale, scores); j < len(values); j++ {
		scores[j] = float32(float64(valueScale*values[j]) - float64(weightScale*weights[j]))
	}
}

// Exceeding makes set the places of the scores, 64 for each word, that exceed pivot, and counts them.
func Exceeding(scores []float32, pivot float32, set []uint64) int {
	if count, done := exceedingVector(scores, pivot, set); done {
		return count
	}
	return exceedingPlain(scores, pivot, set)
}

func exceedingPlain(scores []float32, pivot float32, set []uint64) (count int) {
	for w := range set {
		var word uint64
		for _, score := range scores[64*w:][:64] {
			word = word>>1 | oneIf(score > pivot)<<63
		}
		set[w], count = word, count+bits.OnesCount64(word)
	}
	return count
}
