package input

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

// maxLists bounds the lists of records that are sought in one object.
const maxLists = 100

// recordSheets returns the lists of records in JSON text, or none if it is a
// Problem or was meant as one.
func recordSheets(ctx context.Context, text string) (sheets []*sheet, _ error) {
	text = withoutPythonNumbers(text)
	lists := []*recordList{{text: text, end: len(text)}}
	if !strings.HasPrefix(strings.TrimSpace(text), "[") {
		var err error
		if lists, err = findLists(ctx, text); err != nil {
			return nil, err
		}
	} else if d := newJSONReader(ctx, text, 0, len(text)); !d.isOneList() {
		return nil, d.fault()
	}
	for _, list := range lists {
		if len(lists) == 1 {
			list.name = ""
		}
		// One of several lists may be faulty, unless it is the one that is read.
		s, err := list.sheet(ctx)
		if err != nil && (len(lists) == 1 || ctx.Err() != nil) {
			return nil, err
		}
		sheets = append(sheets, s)
	}
	return sheets, nil
}

// listFinder tells, from the first object of a file, a Problem from records.
type listFinder struct {
	*jsonReader
	lists []*recordList

	fields        int
	objects       int  // of the fields, those that are objects
	hasPlainList  bool // of anything but objects
	problemField  bool // it has a field of a Problem
	nearlyProblem bool // it has a list of numbers under a name near "values" or "weights"
	problem       bool // or under that very name
}

func findLists(ctx context.Context, text string) ([]*recordList, error) {
	f := listFinder{jsonReader: newJSONReader(ctx, text, 0, len(text))}
	if f.token() == '{' {
		f.search("")
	}
	lines := []*recordList{{text: text, end: len(text), lines: true}}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case f.problem:
		return nil, nil
	case f.err == nil && f.PeekKind() == '{':
		return lines, nil
	case f.nearlyProblem:
		return nil, nil
	case f.err != nil && (f.lists != nil || f.fields >= 2 && !f.problemField):
		return nil, f.fault()
	case f.err != nil:
		return nil, nil
	case f.lists != nil && !f.atEnd():
		return nil, &Error{Reason: "something follows the JSON object: " + quote(strings.TrimSpace(text[f.offset():]))}
	case f.lists == nil && f.fields >= 2 && f.objects == f.fields:
		return nil, &Error{Reason: `this JSON is an object of objects, not a list of records: pandas writes one with orient="records"`}
	case f.lists == nil && f.fields >= 2 && !f.hasPlainList && !f.problemField: // JSON Lines with one record
		return lines, nil
	case f.hasPlainList && !slices.ContainsFunc(f.lists, holdsItems): // a Problem with other words for its numbers
		return nil, nil
	}
	return f.lists, nil
}

// holdsItems reports whether a list is anything but the groups or constraints of a Problem.
func holdsItems(l *recordList) bool {
	return !isProblemField(l.name) || protojson.Unmarshal([]byte("{"+strconv.Quote(l.name)+":"+l.text[l.start:l.end]+"}"), new(pb.Problem)) != nil
}

func isProblemField(name string) bool {
	fields := new(pb.Problem).ProtoReflect().Descriptor().Fields()
	return fields.ByJSONName(name) != nil || fields.ByTextName(name) != nil
}

// search reads the rest of an object.
func (f *listFinder) search(prefix string) {
	for !f.problem && f.more('}') {
		name := f.name()
		if prefix == "" {
			f.fields, f.problemField = f.fields+1, f.problemField || isProblemField(name)
		}
		switch kind := f.PeekKind(); {
		case kind == '{' && len(prefix+name) < maxNestedName:
			if f.token(); prefix == "" {
				f.objects++
			}
			f.search(prefix + name + ".")
		case kind == '[':
			f.readList(prefix + name)
		default:
			f.skip()
		}
	}
}

// readList notes a list of objects, or what any other list says of the file.
func (f *listFinder) readList(name string) {
	f.token()
	start, numberLists := f.offset()-1, []string{"values", "weights"}
	var list *recordList
	if f.PeekKind() != '{' {
		f.hasPlainList, f.problem = true, slices.Contains(numberLists, name)
		f.nearlyProblem = f.nearlyProblem || Suggest(name, numberLists) != ""
	} else if len(f.lists) < maxLists {
		list = &recordList{name: name, text: f.text, start: start}
		f.lists = append(f.lists, list)
	}
	for !f.problem && f.more(']') {
		f.skip()
	}
	if list != nil {
		list.end = f.offset()
	}
}
