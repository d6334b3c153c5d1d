// Package input reads problems from files as people have them: Problem JSON,
// delimited text in any common encoding, and .xlsx workbooks.
//
// It never guesses in silence. What the file does not settle is an [*Error] with
// a place and a [Remedy], and whatever is left out or inferred is a note. Neither
// names a flag, so the command line and the page can each word the remedy.
//
// A table passes through these files in turn: decode.go or workbook.go, then
// delimited.go (rows), layout.go and header.go (columns), table.go (items),
// number.go and numbercolumn.go (cells), and totals.go.
package input

import (
	"bytes"
	"context"
	"fmt"
	"strings"
)

// Options apply to a whole file.
type Options struct {
	MaxBytes int64                  // most that the file, or a workbook unpacked, may hold
	Encoding string                 // label of the text encoding, such as "euc-kr"; "" detects it
	Progress func(fraction float64) // called now and then during a long read; may be nil
}

// File is an opened input: Problem JSON, or one or more sheets.
type File struct {
	options      Options
	text         string    // the decoded file, unless it is a workbook
	book         *workbook // nil for text
	encodingNote string
}

// otherFormats are files that get mistaken for tables, by their first bytes.
var otherFormats = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an .xls or password-protected workbook: save it as plain .xlsx or as CSV"},
	{"\x1f\x8b", "this is a gzip archive: unpack it first"},
	{"%PDF-", "this is a PDF, not a table"},
	{"PAR1\x15", "this is a Parquet file: save it as CSV"},
}

// Open recognises a file by its content. Close the File after use.
func Open(ctx context.Context, data []byte, options Options) (*File, error) {
	if err := CheckSize(int64(len(data)), options.MaxBytes); err != nil {
		return nil, err
	}
	if options.Progress == nil {
		options.Progress = func(float64) {}
	}
	for _, format := range otherFormats {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return nil, &Error{Reason: format.advice}
		}
	}
	f := &File{options: options}
	var err error
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		f.book, err = openWorkbook(ctx, data, options)
	} else if f.text, f.encodingNote, err = decode(data, options.Encoding); err == nil {
		f.text = withoutWrapping(f.text)
		err = checkText(f.text)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// CheckSize returns the error that [Open] gives for a file of this size, so that
// a caller can refuse it unread.
func CheckSize(size, maxBytes int64) error {
	if size <= maxBytes {
		return nil
	}
	return &Error{Reason: "the file is larger than the limit of " + byteSize(maxBytes), Remedy: RaiseLimit}
}

// Close releases what a workbook holds.
func (f *File) Close() error {
	if f.book == nil {
		return nil
	}
	return f.book.file.Close()
}

// EncodingNote says which encoding was guessed, or is "" if there was no doubt.
// It is also the first of a Table's notes.
func (f *File) EncodingNote() string { return f.encodingNote }

// withoutWrapping removes a DOS end-of-file mark, and the code fence around text
// that was copied from Markdown. Lines keep their numbers.
func withoutWrapping(text string) string {
	text = strings.TrimSuffix(text, "\x1a")
	if end := strings.IndexAny(text, "\r\n"); end > 0 && strings.HasPrefix(text, "```") {
		return strings.TrimSuffix(strings.TrimRight(text[end:], " \r\n"), "```")
	}
	return text
}

// checkText refuses text that is plainly neither a table nor a Problem.
func checkText(text string) error {
	text = strings.TrimSpace(text)
	start := strings.ToLower(text[:min(len(text), 512)])
	switch {
	case text == "":
		return &Error{Reason: "the file is empty"}
	case strings.HasPrefix(start, "<!doctype"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<?xml"):
		return &Error{Reason: "this is HTML or XML, not a table: was a web page saved in place of the download?"}
	case strings.HasPrefix(strings.Join(strings.Fields(start), ""), `[{"`):
		return &Error{Reason: `this is a JSON list, but a Problem is one object: {"values": [...], "weights": [...]}`}
	case strings.Count(start, "\x00") > len(start)/2, strings.ContainsAny(start, "\x01\x02\x03\x04"):
		return &Error{Reason: "this is a binary file, not CSV, .xlsx or Problem JSON"}
	}
	return nil
}

func byteSize(n int64) string {
	for i, unit := range []string{"GiB", "MiB", "KiB"} {
		if size := int64(1) << (30 - 10*i); n >= size && n%size == 0 {
			return fmt.Sprintf("%d %s", n/size, unit)
		}
	}
	return fmt.Sprintf("%d bytes", n)
}
