package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
)

// Files in testdata/saved stand for those that users have saved: add to them, but never change one.
func TestSavedProblemsReadBackWhole(t *testing.T) {
	paths, err := filepath.Glob("testdata/saved/*.json")
	if err != nil {
		t.Fatal(err)
	}
	used := map[string]bool{}
	for _, path := range paths {
		saved, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		exported := succeed(t, "", "export --format json "+path)
		var want, got pb.Problem
		if err := protojson.Unmarshal(saved, &want); err != nil {
			t.Fatal(err)
		}
		if err := protojson.Unmarshal([]byte(exported), &got); err != nil || !proto.Equal(&got, &want) {
			t.Errorf("%s came back as %s (%v)", path, exported, err)
		}
		if strings.ContainsAny(exported, "\x1b\u009b\u202e") {
			t.Errorf("%s: control characters reach the terminal in %q", path, exported)
		}
		for field := range want.ProtoReflect().Range {
			used[field.JSONName()] = true
		}
	}
	fields := new(pb.Problem).ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		if name := fields.Get(i).JSONName(); !used[name] {
			t.Errorf("no saved problem has the field %s", name)
		}
	}
}

func TestExportedTableSolvesTheSame(t *testing.T) {
	saved := succeed(t, shop, "export --format json"+shopFlags)
	if got, want := succeed(t, saved, "solve -"), succeed(t, shop, "solve"+shopFlags); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestExportFormats(t *testing.T) {
	const problem = `{"values": [2, -0.5], "weights": [1e-7, 3], "budget": 4, "minCount": 1, "maxCount": 2.5, "upperBounds": [2, 1], "names": ["Café: 1", ""]}`
	wantOutput(t, succeed(t, problem, "export - --format lp"), `
Maximize
 value:
  + 2 x1_Cafe_1
  - 0.5 x2
Subject To
 budget:
  + 1e-07 x1_Cafe_1
  + 3 x2
  <= 4
 min_count:
  + x1_Cafe_1
  + x2
  >= 1
 max_count:
  + x1_Cafe_1
  + x2
  <= 2.5
Bounds
 0 <= x1_Cafe_1 <= 2
 0 <= x2 <= 1
End
`)
	got := knapwalk(t, problem, "export", "-", "--format", "mps")
	if !strings.Contains(got.stdout, " x1_Cafe_1 minus_value -2 budget 1e-07\n") || !strings.Contains(got.stderr, "negated") {
		t.Errorf("%+v", got)
	}
}
