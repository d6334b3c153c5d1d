package kernel

import "math"

// A Survey describes some finite numbers.
type Survey struct {
	Smallest, Largest float64 // in size; Smallest leaves out 0, and is +Inf if that leaves none
	Signed            bool    // one has its sign bit set
	Fractional        bool    // one is no integer
}

// Plus describes the numbers of both surveys.
func (s Survey) Plus(t Survey) Survey {
	return Survey{min(s.Smallest, t.Smallest), max(s.Largest, t.Largest), s.Signed || t.Signed, s.Fractional || t.Fractional}
}

// SurveyOf describes numbers.
func SurveyOf(numbers []float64) Survey {
	done, s := surveyVector(numbers)
	return s.Plus(surveyPlain(numbers[done:]))
}

func surveyPlain(numbers []float64) Survey {
	s := Survey{Smallest: math.Inf(1)}
	for _, v := range numbers {
		size := math.Abs(v)
		if size < s.Smallest && size != 0 {
			s.Smallest = size
		}
		if size > s.Largest {
			s.Largest = size
		}
		s.Signed, s.Fractional = s.Signed || math.Signbit(v), s.Fractional || v != math.Trunc(v)
	}
	return s
}
