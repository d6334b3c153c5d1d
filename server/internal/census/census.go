// Package census measures an encoded request without decoding it.
//
// Two bytes on the wire can become a hundred in memory, so a limit on the size of
// a message says little. A census counts the entries of every list and bounds the
// memory that decoding will take. It follows the schema's descriptors, so new
// fields need no change here.
package census

import (
	"reflect"
	"slices"
	"sync"

	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
)

const (
	maxDepth   = 32
	checkEvery = 1 << 16 // entries between early checks of a list
)

// Check returns an error if n entries are too many for the lists of that name.
type Check func(list string, n int) error

// Census is the measure of one request.
type Census struct {
	// Bytes is at least the memory that the decoded message takes.
	Bytes int64

	lists   []string
	entries []int
	check   Check
}

// Entries returns the entries of all lists of that name, wherever they stand.
func (c *Census) Entries(list string) int {
	if i := slices.Index(c.lists, list); i >= 0 {
		return c.entries[i]
	}
	return 0
}

func begin(d protoreflect.MessageDescriptor, check Check) (*Census, *message) {
	s := schemaOf(d)
	return &Census{lists: s.lists, entries: make([]int, len(s.lists)), check: check}, s.root
}

// add counts one value of f.
func (c *Census) add(f *field) error {
	c.Bytes += f.bytes
	if f.list < 0 {
		return nil
	}
	c.entries[f.list]++
	if n := c.entries[f.list]; n%checkEvery == 0 {
		return c.check(c.lists[f.list], n)
	}
	return nil
}

func (c *Census) finish() (*Census, error) {
	for i, name := range c.lists {
		if err := c.check(name, c.entries[i]); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// schema is a request's descriptor in a form that is quick to look up.
type schema struct {
	root     *message
	lists    []string // the names of the repeated fields
	messages map[protoreflect.FullName]*message
}

type message struct {
	name     protoreflect.Name
	byNumber []*field
	byName   map[string]*field // both JSON spellings
}

type field struct {
	kind    protoreflect.Kind
	list    int      // index in schema.lists, or -1
	bytes   int64    // memory of one value, text aside
	message *message // of a field that holds messages
}

var schemas sync.Map // protoreflect.MessageDescriptor to *schema

func schemaOf(d protoreflect.MessageDescriptor) *schema {
	if s, ok := schemas.Load(d); ok {
		return s.(*schema)
	}
	s := &schema{messages: map[protoreflect.FullName]*message{}}
	s.root = s.describe(d)
	schemas.Store(d, s)
	return s
}

func (s *schema) describe(d protoreflect.MessageDescriptor) *message {
	if m := s.messages[d.FullName()]; m != nil {
		return m
	}
	m := &message{name: d.Name(), byName: map[string]*field{}}
	s.messages[d.FullName()] = m
	for i := range d.Fields().Len() {
		fd := d.Fields().Get(i)
		f := &field{kind: fd.Kind(), list: -1, bytes: 8}
		if f.kind == protoreflect.StringKind || f.kind == protoreflect.BytesKind {
			f.bytes = 24 // a header, and the rounding of the text's allocation
		}
		if fd.Cardinality() == protoreflect.Repeated {
			f.list = s.listIndex(string(fd.Name()))
			f.bytes *= 2 // a growing slice has its old array beside the new
		}
		if fd.Message() != nil {
			f.message = s.describe(fd.Message())
			f.bytes += structSize(fd.Message())
		}
		for len(m.byNumber) <= int(fd.Number()) {
			m.byNumber = append(m.byNumber, nil)
		}
		m.byNumber[fd.Number()], m.byName[fd.JSONName()], m.byName[fd.TextName()] = f, f, f
	}
	return m
}

func (s *schema) listIndex(name string) int {
	if i := slices.Index(s.lists, name); i >= 0 {
		return i
	}
	s.lists = append(s.lists, name)
	return len(s.lists) - 1
}

// structSize bounds the allocation of an empty message.
func structSize(d protoreflect.MessageDescriptor) int64 {
	t, err := protoregistry.GlobalTypes.FindMessageByName(d.FullName())
	if err != nil {
		return 128 // an entry of a map
	}
	return int64(reflect.TypeOf(t.Zero().Interface()).Elem().Size()) * 9 / 8
}
