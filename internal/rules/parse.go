package rules

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/solver"
)

// rule limits a count or a sum.
type rule struct {
	*source
	sum      *phrase // the column to add up; nil counts
	min, max *float64
	per      *phrase
	where    *condition
}

// condition picks rows by one cell, or by their number.
type condition struct {
	span
	column   phrase // empty for the names
	operator string
	operand  phrase
	number   float64 // the operand, or NaN if it is to be compared as text
	row      int     // in row:N, or else 0
}

// operators gives the plain form of each.
var operators = map[string]string{
	"=": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">=",
	"==": "=", "≠": "!=", "≤": "<=", "≥": ">=",
}

var (
	rowReference = regexp.MustCompile(`^(?i:row):([1-9]\d{0,8})$`)
	conjunction  = regexp.MustCompile(`(?i)\s(and|or)\s`)
	// isoDate matches what sorts as text in the order of time.
	isoDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
)

const quoteHint = "a header or text that holds it needs double quotes"

func parseRule(src *source) (rule, error) {
	r := rule{source: src}
	s, err := scan(src)
	if err != nil {
		return r, err
	}
	switch first := s.next(); {
	case first.is("sum"):
		if r.sum = new(s.phrase(false)); r.sum.value == "" {
			return r, r.sum.malformed("name the column to add up, as in: sum salary <= 500")
		}
	case !first.is("count"):
		return r, first.malformed(`a rule starts with "count" or "sum"%s, as in: count <= 3 per team`,
			input.Suggest(first.written(), []string{"count", "sum"}))
	}
	if err := r.parseLimit(s); err != nil {
		return r, err
	}
	for s.peek().kind != endToken {
		if err := r.parseClause(s); err != nil {
			return r, err
		}
	}
	return r, nil
}

func (r *rule) parseLimit(s *scanner) error {
	sign := s.next()
	operator := operators[sign.written()]
	switch {
	case sign.startsClause():
		return sign.malformed("the limit comes first, as in: count <= 3 per team")
	case operator != "<=" && operator != ">=" && operator != "=":
		return sign.malformed("want <=, >= or = here, and then a number")
	}
	word := s.next()
	limit, ok := typedNumber(word.written())
	switch {
	case !ok && r.sum != nil && s.peek().kind == operatorToken:
		return sign.malformed("a rule has one limit; %s", quoteHint)
	case !ok:
		return word.malformed("want a number here, such as 3 or 1.5")
	case math.Abs(limit) > solver.MaxMagnitude:
		return word.malformed("this is beyond the limit of ±%v", solver.MaxMagnitude)
	case r.sum == nil && strings.Contains(word.written(), "%"):
		return word.malformed("want a number of items here, not a share")
	case limit < 0 && r.sum == nil:
		return word.malformed("a count cannot be negative")
	}
	if operator != "<=" {
		r.min = &limit
	}
	if operator != ">=" {
		r.max = &limit
	}
	return nil
}

// typedNumber takes what a cell may hold, but no letters: 50k must not be read as 50.
func typedNumber(text string) (float64, bool) {
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' }) {
		return 0, false
	}
	return input.ParseNumber(text)
}

func (r *rule) parseClause(s *scanner) error {
	switch keyword := s.next(); {
	case keyword.is("per") && r.per == nil:
		if r.per = new(s.phrase(true)); r.per.value == "" {
			return r.per.malformed(`name a column here, as in: count <= 3 per team; one called "per" or "where" needs double quotes`)
		}
	case keyword.is("where") && r.where == nil:
		where, err := s.condition(true)
		r.where = &where
		return err
	case keyword.startsClause():
		return keyword.malformed("a rule takes %q once; %s", keyword.written(), quoteHint)
	case keyword.kind == operatorToken:
		return keyword.malformed(`a condition needs "where" before it; %s`, quoteHint)
	default:
		return keyword.malformed(`want "per", "where" or nothing more here%s`, input.Suggest(keyword.written(), []string{"per", "where"}))
	}
	return nil
}

func parseCondition(src *source) (condition, error) {
	s, err := scan(src)
	if err != nil {
		return condition{}, err
	}
	return s.condition(false)
}

func (s *scanner) condition(inClause bool) (condition, error) {
	left := s.phrase(inClause)
	if left.value == "" {
		return condition{}, left.malformed("want a condition here, such as status=out, or an item's name")
	}
	if s.peek().kind != operatorToken {
		c := condition{span: left.span, operator: "=", operand: left, number: math.NaN()}
		if found := rowReference.FindStringSubmatch(left.written()); found != nil {
			c.row, _ = strconv.Atoi(found[1]) // the pattern lets only numbers through
		}
		return c, nil
	}
	sign := s.next()
	c := condition{column: left, operator: operators[sign.written()], operand: s.phrase(inClause), number: math.NaN()}
	c.span = span{left.source, left.start, max(sign.end, c.operand.end)}
	if number, ok := typedNumber(c.operand.value); ok && (c.orders() || !c.operand.quoted) {
		c.number = number
	}
	switch {
	case c.operator == "":
		return c, sign.malformed("want =, !=, <, <=, > or >= here")
	case s.peek().kind == operatorToken && conjunction.MatchString(c.operand.written()):
		return c, s.peek().malformed(`a condition has one operator, and no "and" or "or": repeat the flag, or add a column that marks the rows`)
	case s.peek().kind == operatorToken:
		return c, s.peek().malformed("a condition has one operator; %s", quoteHint)
	case c.orders() && math.IsNaN(c.number) && !isoDate.MatchString(c.operand.value):
		return c, c.operand.malformed("%s needs a number here, or a date such as 2026-05-01", c.operator)
	}
	return c, nil
}

func (c condition) orders() bool { return c.operator != "=" && c.operator != "!=" }
