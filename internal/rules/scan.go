package rules

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

type tokenKind int

const (
	wordToken tokenKind = iota
	quotedToken
	operatorToken
	endToken
)

type token struct {
	span
	kind tokenKind
}

// A quote within a word, as in 27", and an exclamation mark alone are ordinary characters.
var (
	leadingQuoted   = regexp.MustCompile(`^"([^"]|"")*"`)
	leadingOperator = regexp.MustCompile(`^(!=|[<>=≤≥≠])+`)
	endOfWord       = regexp.MustCompile(`[\s\p{Z}<>=≤≥≠]|!=|$`)
)

// scanner hands out the tokens of a source, and then an endToken for ever.
type scanner struct{ tokens []token }

func scan(s *source) (*scanner, error) {
	var tokens []token
	for rest := s.text; ; {
		rest = strings.TrimLeftFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Z, r) })
		start := len(s.text) - len(rest)
		kind, length := operatorToken, len(leadingOperator.FindString(rest))
		switch {
		case rest == "":
			return &scanner{append(tokens, token{span{s, start, start}, endToken})}, nil
		case rest[0] == '"':
			if kind, length = quotedToken, len(leadingQuoted.FindString(rest)); length == 0 {
				return nil, span{s, start, len(s.text)}.malformed("this quote is never closed")
			}
		case length == 0:
			kind, length = wordToken, endOfWord.FindStringIndex(rest)[0]
		}
		tokens, rest = append(tokens, token{span{s, start, start + length}, kind}), rest[length:]
	}
}

func (s *scanner) peek() token { return s.tokens[0] }

func (s *scanner) next() token {
	t := s.peek()
	if t.kind != endToken {
		s.tokens = s.tokens[1:]
	}
	return t
}

func (t token) is(keyword string) bool {
	return t.kind == wordToken && strings.EqualFold(t.written(), keyword)
}

func (t token) startsClause() bool { return t.is("per") || t.is("where") }

// phrase is a header or the text of a cell: some words, or one quotation. It may be empty.
type phrase struct {
	span
	value  string
	quoted bool
}

// phrase reads up to an operator or the end, and in a clause up to the next clause.
func (s *scanner) phrase(inClause bool) phrase {
	first := s.peek()
	p := phrase{span: span{first.source, first.start, first.start}}
	for t := first; t.kind < operatorToken && (!inClause || !t.startsClause()); t = s.peek() {
		p.end = s.next().end
	}
	p.value = p.written()
	if p.quoted = first.kind == quotedToken && p.end == first.end; p.quoted {
		p.value = strings.ReplaceAll(p.value[1:len(p.value)-1], `""`, `"`)
	}
	p.value = norm.NFC.String(strings.TrimSpace(p.value)) // as cells are
	return p
}

// protect writes a header so that it reads back as one phrase.
func protect(header string) string {
	if s, err := scan(&source{text: header}); err == nil && s.phrase(true).value == header {
		return header
	}
	return `"` + strings.ReplaceAll(header, `"`, `""`) + `"`
}
