package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/wire"
)

// Problem prints m as a saved problem, on one line.
func Problem(w io.Writer, m *pb.Problem) error {
	line, err := marshal(protojson.Marshal, m)
	if err != nil {
		return err
	}
	// JSON lets some control characters through. Escaped, they read back the same.
	for {
		at := bytes.IndexFunc(line, isControl)
		if at == len(line)-1 { // the line's end
			_, err = w.Write(line)
			return err
		}
		r := bytes.Runes(line[at:min(at+4, len(line))])[0]
		if _, err := fmt.Fprintf(w, `%s\u%04x`, line[:at], r); err != nil {
			return err
		}
		line = line[at+len(string(r)):]
	}
}

func writeJSON(w io.Writer, m proto.Message) error {
	line, err := marshal(wire.AnswerJSON, m)
	if err == nil {
		_, err = w.Write(line)
	}
	return err
}

// marshal returns m as one line, without the spaces that protojson varies from build to build.
func marshal(encode func(proto.Message) ([]byte, error), m proto.Message) ([]byte, error) {
	spaced, err := encode(m)
	if err != nil {
		return nil, err
	}
	var line bytes.Buffer
	if err := json.Compact(&line, spaced); err != nil {
		return nil, err
	}
	return append(line.Bytes(), '\n'), nil
}
