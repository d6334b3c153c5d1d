package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

// jsonReader keeps its first error, and returns values as parts of the text.
type jsonReader struct {
	*jsontext.Decoder
	text  string
	start int
	err   error
	path  []byte // scratch
}

func newJSONReader(ctx context.Context, text string, start, end int) *jsonReader {
	source := stoppable{strings.NewReader(text[start:end]), ctx.Err}
	return &jsonReader{
		Decoder: jsontext.NewDecoder(source, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)),
		text:    text, start: start,
	}
}

// stoppable is a reader that ends with its context.
type stoppable struct {
	io.Reader
	stopped func() error
}

func (s stoppable) Read(p []byte) (int, error) {
	if err := s.stopped(); err != nil {
		return 0, err
	}
	return s.Reader.Read(p)
}

func (d *jsonReader) offset() int { return d.start + int(d.InputOffset()) }

func (d *jsonReader) token() jsontext.Kind {
	token, err := d.ReadToken()
	d.err = cmp.Or(d.err, err)
	return token.Kind()
}

func (d *jsonReader) value() string {
	value, err := d.ReadValue()
	d.err = cmp.Or(d.err, err)
	return d.text[d.offset()-len(value) : d.offset()]
}

func (d *jsonReader) name() string { return unquote(d.value()) }

// more reports whether an object or list goes on, and otherwise reads its end.
func (d *jsonReader) more(end jsontext.Kind) bool {
	if d.err == nil && d.PeekKind() == end {
		d.token()
		return false
	}
	return d.err == nil
}

// fault words the first error.
func (d *jsonReader) fault() error {
	e, ok := errors.AsType[*jsontext.SyntacticError](d.err)
	if !ok {
		return d.err
	}
	before := d.text[:min(len(d.text), d.start+int(e.ByteOffset))]
	place := fmt.Sprintf("line %d, column %d", strings.Count(before, "\n")+1, len(before)-strings.LastIndexByte(before, '\n'))
	if errors.Is(e, io.ErrUnexpectedEOF) {
		return &Error{Reason: place + ": the JSON ends before it is complete"}
	}
	return &Error{Reason: place + ": this is not valid JSON from " + quote(d.text[len(before):min(len(d.text), len(before)+16)])}
}

func unquote(value string) string {
	if len(value) >= 2 && !strings.Contains(value, `\`) {
		return value[1 : len(value)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, value) // it is valid, but for a lone surrogate, which is replaced
	return string(text)
}

func (d *jsonReader) isOneList() bool {
	if d.skip(); d.err == nil && !d.atEnd() {
		d.err = &Error{Reason: "something follows the JSON list: " + quote(strings.TrimSpace(d.text[d.offset():]))}
	}
	return d.err == nil
}

func (d *jsonReader) atEnd() bool { return strings.TrimSpace(d.text[d.offset():]) == "" }

func (d *jsonReader) skip() {
	if d.err == nil {
		d.err = d.SkipValue()
	}
}

// withoutPythonNumbers turns the NaN and Infinity that Python writes into strings of the same length.
func withoutPythonNumbers(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	words := [...][2]string{{"NaN", `"" `}, {"Infinity", `"Inf"   `}, {"-Infinity", `"-Inf"   `}}
	data, inString := []byte(text), false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
		case !inString && (c == 'N' || c == 'I' || c == '-'):
			for _, word := range words {
				if strings.HasPrefix(text[i:], word[0]) {
					i += copy(data[i:], word[1]) - 1
					break
				}
			}
		}
	}
	return string(data)
}
