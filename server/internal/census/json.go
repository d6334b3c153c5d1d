package census

import (
	"bytes"
	"encoding/json"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// maxKey is longer than any field's name, even with every letter escaped.
const maxKey = 512

// scope is an open object or array.
type scope struct {
	message *message // of an object; nil if the schema has none here
	field   *field   // whose values come next; nil if the schema has none here
	array   bool
}

// JSON measures a message in protobuf JSON. It follows only the brackets, keys and
// commas, and leaves it to the decoder to report bad syntax and unknown fields.
// The decoder stops at the first of those, and up to there the two agree.
func JSON(d protoreflect.MessageDescriptor, data []byte, check Check) (*Census, error) {
	c, root := begin(d, check)
	open := make([]scope, 1, maxDepth+1)
	open[0].field = &field{list: -1, message: root}
	wantValue := true // else a key, or the rest of a number or word
	for i := 0; i < len(data); i++ {
		b := data[i]
		if !wantValue && !structural[b] || b <= ' ' {
			continue
		}
		top := &open[len(open)-1]
		switch b {
		case ':':
			wantValue = true
			continue
		case ',':
			wantValue = top.array
			continue
		case '}', ']':
			open, wantValue = open[:max(1, len(open)-1)], false
			continue
		}
		f := top.field
		if wantValue && f != nil && (f.list < 0 || top.array) {
			if err := c.add(f); err != nil {
				return nil, err
			}
		}
		switch b {
		case '"':
			text := data[i:stringEnd(data, i)]
			i += len(text) - 1
			if wantValue {
				c.Bytes += textBytes(len(text))
			} else if !top.array {
				top.field = top.message.lookUp(text)
			}
		case '{', '[':
			if len(open) > maxDepth {
				return nil, errTooDeep
			}
			inner := scope{array: b == '['}
			if inner.array {
				inner.field = f
			} else if f != nil {
				inner.message = f.message
			}
			open = append(open, inner)
		}
		wantValue = b == '['
	}
	return c.finish()
}

var structural = [256]bool{'"': true, ':': true, ',': true, '{': true, '}': true, '[': true, ']': true}

// stringEnd returns the position after the string that opens at start.
func stringEnd(data []byte, start int) int {
	for i := start + 1; i < len(data); i++ {
		switch data[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(data)
}

// lookUp returns the field that a quoted key names, or nil.
func (m *message) lookUp(quoted []byte) *field {
	if m == nil || len(quoted) < 2 || len(quoted) > maxKey {
		return nil
	}
	if bytes.IndexByte(quoted, '\\') < 0 {
		return m.byName[string(quoted[1:len(quoted)-1])]
	}
	var key string
	if json.Unmarshal(quoted, &key) != nil {
		return nil
	}
	return m.byName[key]
}
