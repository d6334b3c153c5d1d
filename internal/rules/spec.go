// Package rules turns a file and what a user says about it into a Problem, and
// tells what an answer means in the user's words. The command line and
// TableService share it, so that both take the same words:
//
//	rule       count | sum COLUMN, then <=, >= or = and a number,
//	           then per COLUMN, where CONDITION, both or neither
//	CONDITION  COLUMN=TEXT (or !=, <, <=, >, >=), an item's name, or row:N
//	quota      NAME=N, or NAME=LO..HI with either end or both
//
// A [Spec] is parsed into a [Plan] (scan.go, parse.go, quota.go), which reads a
// file into a [Model] (model.go, table.go, saved.go). Locks become lower bounds, rules become
// constraints (constraints.go), and so do items with several groups (slots.go, hall.go).
// The Model then reviews each answer (review.go, assign.go, doubts.go).
package rules

import (
	"fmt"

	"github.com/knapwalk/knapwalk/internal/input"
)

// Spec is what a user says about a file. What is given overrides a saved Problem.
type Spec struct {
	Selection input.Selection // without further columns or exclusions, which the rules supply

	Budget                    *float64
	BudgetLater               bool // one may be added to the Problem, which therefore keeps any weights
	Count, MinCount, MaxCount *float64
	MaxEach                   *float64 // may be infinite
	Minimize, Whole           *bool

	Quotas, Rules, Locks, Exclusions []string
	Separator                        string // of the groups in one cell

	// Say words a flag, and a value for it unless that is "", for a message. The
	// default is the command line's way.
	Say func(flag, value string) string
	// Reserve, if set, is told how many bytes the rules need in all, before they take them.
	Reserve func(bytes int64) error
}

// The flags whose values are in the language.
const (
	quotaFlag   = "quota"
	ruleFlag    = "rule"
	lockFlag    = "lock"
	excludeFlag = "exclude"
)

func sayFlag(flag, value string) string {
	if value == "" {
		return "--" + flag
	}
	return fmt.Sprintf("--%s %q", flag, value)
}

// Plan is a Spec whose words have been understood.
type Plan struct {
	spec              Spec
	quotas            []quota
	rules             []rule
	locks, exclusions []condition
}

// Parse makes the checks that need no file. Its error is a [*Mistake], and the
// Plan then has only a part of the words.
func (s Spec) Parse() (*Plan, error) {
	if s.Say == nil {
		s.Say = sayFlag
	}
	if s.Reserve == nil {
		s.Reserve = func(int64) error { return nil }
	}
	p := &Plan{spec: s}
	err := p.checkFlags()
	if err == nil {
		p.quotas, err = parseQuotas(s.Quotas)
	}
	if err == nil {
		p.rules, err = parseEach(ruleFlag, s.Rules, parseRule)
	}
	if err == nil {
		p.locks, err = parseEach(lockFlag, s.Locks, parseCondition)
	}
	if err == nil {
		p.exclusions, err = parseEach(excludeFlag, s.Exclusions, parseCondition)
	}
	return p, err
}

func parseEach[T any](flag string, texts []string, parse func(*source) (T, error)) ([]T, error) {
	parsed := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if parsed[i], err = parse(&source{flag, i, text}); err != nil {
			return nil, err
		}
	}
	return parsed, nil
}

func (p *Plan) checkFlags() error {
	switch s := p.spec; {
	case s.Count != nil && (s.MinCount != nil || s.MaxCount != nil):
		return misuse("count", "give it, or %s and %s, but not both", p.say("min-count"), p.say("max-count"))
	case s.MinCount != nil && s.MaxCount != nil && *s.MinCount > *s.MaxCount:
		return misuse("min-count", "%v is above %s %v", *s.MinCount, p.say("max-count"), *s.MaxCount)
	case s.MaxEach != nil && s.Selection.Upper != "":
		return misuse("max-each", "give it or %s, but not both", p.say("upper"))
	case s.MaxEach != nil && !(*s.MaxEach >= 0):
		return misuse("max-each", "want a number that is not negative")
	case s.Separator != "" && s.Selection.Group == "":
		return misuse("group-separator", "it needs a table's column of groups: give %s", p.say("group"))
	}
	return nil
}

func (p *Plan) say(flag string) string { return p.spec.Say(flag, "") }
