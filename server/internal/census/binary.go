package census

import (
	"errors"
	"fmt"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// maxRecopied bounds the entries that decoding may copy again. The decoder copies
// a whole list for each further packed piece of it, which takes quadratic time.
const maxRecopied = 1 << 26

var errTooDeep = errors.New("it is nested too deeply")

// Binary measures a message in the protobuf wire format. It refuses a field that
// the schema lacks: that may be a constraint from a newer client, and to skip it
// would give a wrong answer.
func Binary(d protoreflect.MessageDescriptor, data []byte, check Check) (*Census, error) {
	c, root := begin(d, check)
	s := binaryScan{Census: c, growing: make([]growingList, len(c.lists))}
	if err := s.scan(root, data, 0, 0); err != nil {
		return nil, err
	}
	return c.finish()
}

func (m *message) lacks(number protowire.Number) error {
	return fmt.Errorf("%s has no field %d; the server may be older than the client", m.name, number)
}

type binaryScan struct {
	*Census
	growing  []growingList
	owners   int // messages seen that are entries of a list
	recopied int
}

// growingList is the latest list of one name. Its owner is the nearest enclosing
// entry of a list; other messages merge with their earlier occurrences.
type growingList struct{ owner, before int }

func (s *binaryScan) scan(m *message, data []byte, owner, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	for len(data) > 0 {
		number, wireType, n := protowire.ConsumeTag(data)
		if n < 0 {
			return protowire.ParseError(n)
		}
		data = data[n:]
		if int(number) >= len(m.byNumber) || m.byNumber[number] == nil {
			return m.lacks(number)
		}
		f := m.byNumber[number]
		packed := f.list >= 0 && wireType == protowire.BytesType && wireTypeOf(f.kind) != wireType
		if !packed && wireType != wireTypeOf(f.kind) {
			return fmt.Errorf("field %d of %s has the wrong wire type", number, m.name)
		}
		var payload []byte
		if wireType == protowire.BytesType {
			payload, n = protowire.ConsumeBytes(data)
		} else {
			n = protowire.ConsumeFieldValue(number, wireType, data)
		}
		if n < 0 {
			return protowire.ParseError(n)
		}
		data = data[n:]

		if f.list >= 0 && s.growing[f.list].owner != owner {
			s.growing[f.list] = growingList{owner, s.entries[f.list]}
		}
		var err error
		if packed {
			err = s.addPacked(f, payload)
		} else {
			err = s.addValue(f, payload, owner, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *binaryScan) addValue(f *field, payload []byte, owner, depth int) error {
	if err := s.add(f); err != nil {
		return err
	}
	if f.message == nil {
		s.Bytes += textBytes(len(payload))
		return nil
	}
	if f.list >= 0 {
		s.owners++
		owner = s.owners
	}
	return s.scan(f.message, payload, owner, depth+1)
}

func (s *binaryScan) addPacked(f *field, payload []byte) error {
	n := 0
	switch wireTypeOf(f.kind) {
	case protowire.Fixed64Type:
		n = len(payload) / 8
	case protowire.Fixed32Type:
		n = len(payload) / 4
	default:
		for _, b := range payload {
			n += int(^b >> 7) // the last byte of a varint
		}
	}
	earlier := s.entries[f.list] - s.growing[f.list].before
	if s.recopied += earlier; s.recopied > maxRecopied {
		return fmt.Errorf("%s comes in too many pieces; send it as one packed list", s.lists[f.list])
	}
	s.entries[f.list] += n
	s.Bytes += int64(n) * 9 // allocated at once, and rounded up
	if earlier > 0 {
		s.Bytes += int64(earlier) * 8
	}
	return nil
}

// textBytes allows for the allocator's size classes.
func textBytes(n int) int64 { return int64(n) + int64(n)/8 }

func wireTypeOf(kind protoreflect.Kind) protowire.Type {
	switch kind {
	case protoreflect.DoubleKind, protoreflect.Fixed64Kind, protoreflect.Sfixed64Kind:
		return protowire.Fixed64Type
	case protoreflect.FloatKind, protoreflect.Fixed32Kind, protoreflect.Sfixed32Kind:
		return protowire.Fixed32Type
	case protoreflect.StringKind, protoreflect.BytesKind, protoreflect.MessageKind:
		return protowire.BytesType
	}
	return protowire.VarintType
}
