package service_test

import (
	"archive/zip"
	"bytes"
	"os"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/limits"
	"github.com/knapwalk/knapwalk/server/internal/service"
)

func tablesWith(l limits.Limits) *service.Tables {
	return &service.Tables{Solver: &service.Solver{Guard: limits.NewGuard(l)}}
}

func twoSheets(t *testing.T) []byte {
	t.Helper()
	content, err := os.ReadFile("testdata/two-sheets.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestReadTableReturnsTheProblem(t *testing.T) {
	const saved = `{"values": [1, 2], "weights": [3, 4], "maxCount": 1, "upperBounds": [2, 0], "minimize": true, "budget": 5}`
	for name, c := range map[string]struct {
		req  *pb.ReadTableRequest
		want string
	}{
		"default columns": {
			&pb.ReadTableRequest{Content: []byte("name,value,weight\nA,1,2\n")},
			`{"values": [1], "weights": [2], "names": ["A"]}`,
		},
		"chosen columns": {
			&pb.ReadTableRequest{
				Content:     []byte("id,gain,load,most,kind\nA,1,2,3,x\nB,4,5,6,y\nC,7,8,9,x\n"),
				ValueColumn: "gain", WeightColumn: "3", NameColumn: "id", UpperColumn: "most", GroupColumn: "kind",
			},
			`{"values": [1, 4, 7], "weights": [2, 5, 8], "upperBounds": [3, 6, 9], "names": ["A", "B", "C"],
			  "groups": [{"name": "x"}, {"name": "y"}], "itemGroups": [0, 1, 0]}`,
		},
		"decimal comma": {
			&pb.ReadTableRequest{Content: []byte("value;weight\n1,500;2\n"), DecimalMark: pb.DecimalMark_DECIMAL_MARK_COMMA},
			`{"values": [1.5], "weights": [2]}`,
		},
		"encoding": {
			&pb.ReadTableRequest{Content: []byte("name,value,weight\n\xc4\xe0,1,2\n"), Encoding: "windows-1251"},
			`{"values": [1], "weights": [2], "names": ["Да"]}`,
		},
		"totals kept": {
			&pb.ReadTableRequest{Content: []byte("name,value,weight\nA,1,2\nB,3,4\nTotal,4,6\n"), TotalRows: pb.TotalRows_TOTAL_ROWS_KEEP},
			`{"values": [1, 3, 4], "weights": [2, 4, 6], "names": ["A", "B", "Total"]}`,
		},
		"sheet": {
			&pb.ReadTableRequest{Content: twoSheets(t), Sheet: "Autumn"},
			`{"values": [7, 4], "weights": [2, 3], "names": ["Leek", "Kale"]}`,
		},
		"saved problem":      {&pb.ReadTableRequest{Content: []byte(saved)}, saved},
		"no budget or count": {&pb.ReadTableRequest{Content: []byte(`{"values": [1], "weights": [2]}`)}, `{"values": [1], "weights": [2]}`},
	} {
		t.Run(name, func(t *testing.T) {
			want := new(pb.Problem)
			if err := protojson.Unmarshal([]byte(c.want), want); err != nil {
				t.Fatal(err)
			}
			res, err := tablesWith(limits.Limits{}).ReadTable(t.Context(), c.req)
			if err != nil || res.GetFault() != nil || !proto.Equal(res.GetProblem(), want) {
				t.Errorf("got %v, %v; want %v", res, err, want)
			}
		})
	}
}

func TestReadTableFaultsNameTheFieldThatSettlesThem(t *testing.T) {
	fields := new(pb.ReadTableRequest).ProtoReflect().Descriptor().Fields()
	for _, c := range []struct {
		content, message, field string
		sheets                  int
	}{
		{"gain,weight\n1,2\n", `"value"`, "value_column", 1},
		{"value,load\n1,2\n", `"weight"`, "weight_column", 1},
		{"value,weight\n1,2\n3,\n", "row 3", "skip_incomplete", 1},
		{"value;weight\n1,500;2\n", "1,500", "decimal_mark", 1},
		{"name,value,weight\nA,1,2\nB,3,4\nTotal,9,9\n", "row 4", "total_rows", 1},
		{"", "empty", "", 0},
		{`{"values": [1, 2], "weights": [1]}`, "weights: has 1 entries for 2 values", "", 0},
		{`{"values": [1], "weights": [1], "count": 1, "maxCount": 2}`, "count: cannot be given together", "", 0},
	} {
		res, err := tablesWith(limits.Limits{}).ReadTable(t.Context(), &pb.ReadTableRequest{Content: []byte(c.content)})
		fault := res.GetFault()
		if err != nil || res.GetProblem() != nil || !strings.Contains(fault.GetMessage(), c.message) ||
			fault.GetField() != c.field || len(res.GetSheets()) != c.sheets {
			t.Errorf("%q gave %v, %v; want a fault with %q for field %q", c.content, res, err, c.message, c.field)
		}
		if c.field != "" && fields.ByTextName(c.field) == nil {
			t.Errorf("the request has no field %q", c.field)
		}
	}
}

func TestReadTableRefusals(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	part, err := archive.Create("xl/worksheets/sheet1.xml")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := part.Write(make([]byte, 1<<20)); err != nil || archive.Close() != nil {
		t.Fatal("cannot write the archive")
	}
	table := []byte("value,weight\n1,2\n3,4\n")
	for name, c := range map[string]struct {
		limits limits.Limits
		req    *pb.ReadTableRequest
		want   codes.Code
	}{
		"too many items":      {limits.Limits{MaxItems: 1}, &pb.ReadTableRequest{Content: table}, codes.ResourceExhausted},
		"too large, unpacked": {limits.Limits{MaxMemory: 4 << 20}, &pb.ReadTableRequest{Content: packed.Bytes()}, codes.ResourceExhausted},
		"unknown decimal":     {limits.Limits{}, &pb.ReadTableRequest{Content: table, DecimalMark: 9}, codes.InvalidArgument},
		"unknown totals":      {limits.Limits{}, &pb.ReadTableRequest{Content: table, TotalRows: 9}, codes.InvalidArgument},
	} {
		if _, err := tablesWith(c.limits).ReadTable(t.Context(), c.req); status.Code(err) != c.want {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
