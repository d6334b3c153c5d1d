//go:build !purego

package kernel

// surveyVector describes the first numbers, and returns how many those are.
func surveyVector(numbers []float64) (done int, _ Survey) {
	if done = len(numbers) &^ 3; done == 0 || !Vector() {
		return 0, surveyPlain(nil)
	}
	smallest, largest, signs, fractions := surveyAVX2(&numbers[0], done)
	return done, Survey{smallest, largest, signs != 0, fractions != 0}
}

//go:noescape
func surveyAVX2(numbers *float64, n int) (smallest, largest float64, signs, fractions uint64)
