package rules

import "fmt"

// Mistake is a fault in what the user said.
type Mistake struct {
	Flag   string // such as "rule"; "" if one is missing
	Reason string
	Usage  bool // the words are wrong whatever the rows hold

	// For one quota, rule, lock or exclusion: its position among those, or else -1, and
	// its text, cut around the word at fault. Word is empty where one is missing.
	Index               int
	Before, Word, After string
}

func (m *Mistake) Error() string { return m.Flag + ": " + m.Reason }

func misuse(flag, format string, args ...any) error {
	return &Mistake{Flag: flag, Reason: fmt.Sprintf(format, args...), Usage: true, Index: -1}
}

func unfit(flag, format string, args ...any) error {
	return &Mistake{Flag: flag, Reason: fmt.Sprintf(format, args...), Index: -1}
}

// source is one value of a flag.
type source struct {
	flag  string
	index int
	text  string
}

// span is a stretch of a source, in bytes.
type span struct {
	*source
	start, end int
}

func (s *source) all() span { return span{s, 0, len(s.text)} }

func (s span) written() string { return s.text[s.start:s.end] }

// unfit reports words that are well formed but do not suit the file.
func (s span) unfit(format string, args ...any) *Mistake {
	return &Mistake{
		Flag: s.flag, Reason: fmt.Sprintf(format, args...),
		Index: s.index, Before: s.text[:s.start], Word: s.written(), After: s.text[s.end:],
	}
}

func (s span) malformed(format string, args ...any) error {
	m := s.unfit(format, args...)
	m.Usage = true
	return m
}
