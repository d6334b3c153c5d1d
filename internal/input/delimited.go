package input

import (
	"context"
	"fmt"
	"strings"
)

// maxColumns is the width of a spreadsheet.
const maxColumns = 16384

// delimitedSheets returns the ways to split text into cells. Their order settles
// a tie: commas also occur within numbers, and tabs within nothing.
func delimitedSheets(text string) []*sheet {
	separators := "\t;,"
	if len(text) > 5 && strings.EqualFold(text[:4], "sep=") && strings.ContainsAny(text[4:5], "\t;,|") {
		separators, text = text[4:5], text[5:] // the line that tells Excel
	}
	var sheets []*sheet
	for _, separator := range []byte(separators) {
		sheets = append(sheets, &sheet{separator: separator, scan: func(_ context.Context, visit func(*row) error) error {
			s := splitter{text: text, separator: separator, line: 1}
			return s.scan(visit)
		}})
	}
	return sheets
}

// splitter splits delimited text into rows. encoding/csv cannot do this job: it
// knows no lone CR, and either refuses the quote in `12" pipe` or lets an unclosed
// one swallow the rows below.
type splitter struct {
	text      string
	separator byte
	at, line  int
}

func (s *splitter) scan(visit func(*row) error) error {
	var r row
	for s.at < len(s.text) {
		start := s.at
		r.number, r.cells, r.lines = s.line, r.cells[:0], ""
		for {
			cell, err := s.cell()
			if err != nil {
				return err
			}
			if r.cells = append(r.cells, cell); len(r.cells) > maxColumns {
				return &Error{Row: r.number, Reason: fmt.Sprintf("more than %d columns", maxColumns)}
			}
			if s.at == len(s.text) || s.text[s.at] != s.separator {
				break
			}
			s.at++
		}
		if r.written = s.text[start:s.at]; s.line > r.number {
			r.lines = r.written
		}
		if strings.HasPrefix(s.text[s.at:], "\r\n") {
			s.at++
		}
		s.at, s.line = s.at+1, s.line+1
		r.progress = float64(start) / float64(len(s.text))
		if err := visit(&r); err != nil {
			return err
		}
	}
	return nil
}

// cell reads one cell and stops at the separator or line end after it.
func (s *splitter) cell() (string, error) {
	text, start := s.text, s.skipSpaces(s.at)
	if start < len(text) && text[start] == '"' {
		if cell, ok, err := s.quotedCell(start + 1); ok || err != nil {
			return cell, err
		}
	}
	end := start
	for !s.endsCell(end) {
		end++
	}
	s.at = end
	return text[start:end], nil
}

// quotedCell reads from just after an opening quote. It is not ok if the quotes
// are part of the text, as in `"Big" crate`.
func (s *splitter) quotedCell(start int) (cell string, ok bool, err error) {
	end, escapes := start, false
	for {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			return "", false, unclosedQuote(s.line)
		}
		if end += next; !strings.HasPrefix(s.text[end:], `""`) {
			break
		}
		end, escapes = end+2, true
	}
	cell = s.text[start:end]
	breaks := 0
	if strings.IndexByte(cell, '\n') >= 0 || strings.IndexByte(cell, '\r') >= 0 {
		cell = lineEnds.Replace(cell)
		breaks = strings.Count(cell, "\n")
	}
	after := s.skipSpaces(end + 1)
	if !s.endsCell(after) {
		if breaks > 0 {
			return "", false, unclosedQuote(s.line)
		}
		return "", false, nil
	}
	s.at, s.line = after, s.line+breaks
	if escapes {
		cell = strings.ReplaceAll(cell, `""`, `"`)
	}
	return cell, true, nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (s *splitter) skipSpaces(at int) int {
	for at < len(s.text) && s.text[at] == ' ' {
		at++
	}
	return at
}

func (s *splitter) endsCell(at int) bool {
	if at >= len(s.text) {
		return true
	}
	c := s.text[at]
	return c == s.separator || c == '\n' || c == '\r'
}

func unclosedQuote(line int) error {
	return &Error{Row: line, Reason: `a cell opens a quote (") and does not close it`}
}
