package census_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/server/internal/census"
)

var (
	batch   = new(pb.SolveBatchRequest).ProtoReflect().Descriptor()
	formats = []struct {
		name      string
		marshal   func(proto.Message) ([]byte, error)
		unmarshal func([]byte, proto.Message) error
		measure   func(protoreflect.MessageDescriptor, []byte, census.Check) (*census.Census, error)
	}{
		{"binary", proto.Marshal, proto.Unmarshal, census.Binary},
		{"JSON", protojson.Marshal, protojson.Unmarshal, census.JSON},
	}
)

func unlimited(string, int) error { return nil }

// countLists counts a decoded message's entries by reflection.
func countLists(m protoreflect.Message, entries map[string]int) {
	for i := range m.Descriptor().Fields().Len() {
		f := m.Descriptor().Fields().Get(i)
		switch {
		case f.IsList():
			list := m.Get(f).List()
			entries[string(f.Name())] += list.Len()
			for j := 0; f.Message() != nil && j < list.Len(); j++ {
				countLists(list.Get(j).Message(), entries)
			}
		case f.Message() != nil && m.Has(f):
			countLists(m.Get(f).Message(), entries)
		}
	}
}

func batchOf(n int, p *pb.Problem) *pb.SolveBatchRequest {
	return &pb.SolveBatchRequest{Requests: slices.Repeat([]*pb.SolveRequest{{Problem: p}}, n)}
}

func FuzzCensusAgreesWithTheDecoder(f *testing.F) {
	for _, format := range formats {
		data, err := format.marshal(batchOf(2, &pb.Problem{Values: []float64{1, -2e9}, Names: []string{`a",[`, `\`}, Budget: new(3.0)}))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Add([]byte(` { "requests" : [ {}, { "problem": { "\u0076alues": [ 1, "NaN" ], "upper_bounds": [], "names": null } } ] } `))
	f.Add([]byte(`{"requests":[{"problem":{"upperBounds":[1,2,3],"minimize":true},"method":1}]}`))
	f.Add([]byte("\n\x14\n\x12\t12345678\t12345678")) // values, not packed
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, format := range formats {
			var m pb.SolveBatchRequest
			c, err := format.measure(batch, data, unlimited)
			if format.unmarshal(data, &m) != nil {
				continue
			}
			if err != nil {
				if size := proto.Size(&m); (proto.UnmarshalOptions{DiscardUnknown: true}).Unmarshal(data, &m) != nil || proto.Size(&m) == size {
					t.Fatalf("%s: refused a message without unknown fields: %v", format.name, err)
				}
				continue
			}
			want := map[string]int{}
			countLists(m.ProtoReflect(), want)
			for list, n := range want {
				if c.Entries(list) != n {
					t.Errorf("%s: counted %d entries in %s, want %d", format.name, c.Entries(list), list, n)
				}
			}
		}
	})
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestBytesBoundTheDecodedMessage(t *testing.T) {
	const n = 50_000
	for name, m := range map[string]*pb.SolveBatchRequest{
		"numbers":        batchOf(1, &pb.Problem{Values: make([]float64, n), Weights: make([]float64, n)}),
		"empty names":    batchOf(1, &pb.Problem{Names: make([]string, n)}),
		"long names":     batchOf(1, &pb.Problem{Names: slices.Repeat([]string{strings.Repeat("x", 33)}, n)}),
		"empty groups":   batchOf(1, &pb.Problem{Groups: slices.Repeat([]*pb.Group{{}}, n), ItemGroups: make([]uint32, n)}),
		"empty entries":  batchOf(n, nil),
		"small problems": batchOf(n, &pb.Problem{Values: []float64{1}, Budget: new(1.0), Count: new(1.0)}),
	} {
		for _, format := range formats {
			data, _ := format.marshal(m)
			c, err := format.measure(batch, data, unlimited)
			decoded, before := new(pb.SolveBatchRequest), liveBytes()
			if err := errors.Join(err, format.unmarshal(data, decoded)); err != nil {
				t.Fatal(err)
			}
			if took := liveBytes() - before; c.Bytes < took || c.Bytes > 4*took {
				t.Errorf("%s in %s: the census says %d bytes and decoding took %d", name, format.name, c.Bytes, took)
			}
			runtime.KeepAlive([]any{data, decoded, m})
		}
	}
}

func TestCensusStopsSoonAfterALimit(t *testing.T) {
	for _, format := range formats {
		data, _ := format.marshal(batchOf(1, &pb.Problem{Names: make([]string, 300_000)}))
		_, err := format.measure(batch, data, func(list string, n int) error {
			if n > 10 {
				return fmt.Errorf("%d %s", n, list)
			}
			return nil
		})
		if err == nil || err.Error() != "65536 names" {
			t.Errorf("%s: got %v", format.name, err)
		}
	}
}
