package input

import (
	"bytes"
	"cmp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// wideMarks are the byte-order marks other than UTF-8's. UTF-32's starts like UTF-16's.
var wideMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
}

// codePages are Windows' names for encodings that the web knows by others.
var codePages = map[string]string{"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// decode returns data as valid UTF-8, with a note if the encoding is a guess.
func decode(data []byte, label string) (text, note string, err error) {
	known := wideEncoding(data)
	if label != "" {
		named, err := htmlindex.Get(cmp.Or(codePages[strings.ToLower(label)], label))
		if err != nil {
			return "", "", &Error{Reason: quote(label) + " is not a known text encoding", Remedy: ChooseEncoding}
		}
		if known == nil && !bytes.HasPrefix(data, []byte(byteOrderMark)) {
			known = named
		}
	}
	switch {
	case known != nil:
		if data, err = known.NewDecoder().Bytes(data); err != nil {
			return "", "", &Error{Reason: "cannot decode the text: " + err.Error(), Remedy: ChooseEncoding}
		}
		if text = string(data); strings.ContainsRune(text, utf8.RuneError) {
			note = "some bytes are not valid in the file's encoding and are shown as \ufffd"
		}
	case utf8.Valid(data):
		text = unsafe.String(unsafe.SliceData(data), len(data)) // a copy would double the memory of a large file
	default:
		text, note = decodeLegacy(data)
	}
	return strings.TrimLeft(text, byteOrderMark), note, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a mark, and UTF-16 also by the
// zero bytes that its digits and separators leave at every other place.
func wideEncoding(data []byte) encoding.Encoding {
	for _, wide := range wideMarks {
		if bytes.HasPrefix(data, []byte(wide.mark)) {
			return wide.encoding
		}
	}
	start := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(start)/8 && zeros[1] > 4*zeros[0]:
		return utf16LE
	case zeros[0] > len(start)/8 && zeros[0] > 4*zeros[1]:
		return utf16BE
	}
	return nil
}

// decodeLegacy reads Windows-1252. What is valid UTF-8 stays so if there is as
// much of it as of the rest, as in a file that two editors have had.
func decodeLegacy(data []byte) (text, note string) {
	const westernNote = "the file is not UTF-8 and was read as Windows-1252"
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	var mixed strings.Builder
	mixed.Grow(len(data))
	valid, stray := 0, 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(rest[0])
			stray++
		}
		mixed.WriteRune(r)
		rest = rest[size:]
	}
	switch {
	case valid == 0:
		return mixed.String(), westernNote
	case valid >= stray:
		return mixed.String(), "some bytes are not UTF-8 and were read as Windows-1252"
	}
	western, _ := charmap.Windows1252.NewDecoder().Bytes(data) // every byte decodes
	return string(western), westernNote
}
