package gate

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/knapwalk/knapwalk/server/internal/census"
	"github.com/knapwalk/knapwalk/server/internal/limits"
)

const (
	// A request's buffer starts at firstBuffer or less and grows by this factor,
	// so a caller holds memory in proportion to what it has really sent.
	firstBuffer, growth = 128 << 10, 8

	unknownSize = -1
	maxCause    = 300 // bytes of a decoder's error, which quotes the input
)

// request is the unread request of a call.
type request struct {
	protocol  string
	body      io.Reader
	interrupt func() // ends a Read that is waiting
	enveloped bool   // the message follows a byte of flags and its length
	size      int64  // of a message without an envelope, or unknownSize
	gzip      bool
	json      bool
	complete  bool // body was read to its end
}

// receive returns the request's one message, decompressed.
func (s *stream) receive() ([]byte, error) {
	ctx, cancel := context.WithCancelCause(s.ctx)
	defer cancel(nil)
	interrupted := make(chan struct{})
	stop := context.AfterFunc(ctx, func() { s.request.interrupt(); close(interrupted) })
	upload := s.call.Upload(s.request.body, cancel)
	defer upload.Close()

	data, err := s.readMessage(ctx, upload)
	if !stop() {
		<-interrupted
		return nil, limits.Ended(ctx)
	}
	if err != nil {
		return nil, malformed(err)
	}
	s.request.complete = true
	return data, nil
}

func (s *stream) readMessage(ctx context.Context, body *limits.Upload) (data []byte, err error) {
	message, size, compressed := io.Reader(body), s.request.size, s.request.gzip
	if s.request.enveloped {
		var envelope [5]byte
		if _, err := io.ReadFull(body, envelope[:]); err != nil {
			return nil, err
		}
		if envelope[0] > 1 || envelope[0] == 1 && !compressed {
			return nil, errors.New("its envelope has flags that the headers do not announce")
		}
		size, compressed = int64(binary.BigEndian.Uint32(envelope[1:])), envelope[0] == 1
		message = io.LimitReader(body, size)
	}
	most := s.gate.guard.MaxMessageSize
	if size > most {
		return nil, limits.TooLarge(limits.MaxMessageSize, "the request has %d bytes, over the limit of %s", size, limits.Size(most))
	}
	if compressed {
		if err := body.Grow(ctx, 0, firstBuffer, 0); err != nil {
			return nil, err
		}
		if message, err = gzip.NewReader(bufio.NewReaderSize(io.LimitReader(message, most), 64<<10)); err != nil {
			return nil, err
		}
		size = unknownSize
	}
	if data, err = readAll(ctx, body, message, size, most); err != nil {
		return nil, err
	}
	switch n, err := body.Read(make([]byte, 1)); {
	case n > 0:
		return nil, errors.New("there is more than one message")
	case !errors.Is(err, io.EOF):
		return nil, err
	}
	return data, nil
}

// readAll reads size bytes, or to the end, holding memory for each buffer before it is made.
func readAll(ctx context.Context, upload *limits.Upload, r io.Reader, size, most int64) ([]byte, error) {
	goal, factor, peak := size, int64(growth), size+size/growth
	if size == unknownSize {
		goal, factor = most+1, 2
	}
	var buffer []byte
	var filled int64
	var err error
	for filled < goal {
		switch {
		case errors.Is(err, io.EOF) && size == unknownSize:
			return buffer[:filled], nil
		case err != nil:
			return nil, err
		case filled == int64(len(buffer)):
			// Divide down from the goal, so that the last buffer has just its size.
			next := goal
			for next > firstBuffer && next/factor > filled {
				next /= factor
			}
			if err := upload.Grow(ctx, filled, next, peak); err != nil {
				return nil, err
			}
			grown := newBuffer(next)
			copy(grown, buffer)
			recycle(buffer)
			buffer = grown
		}
		var n int
		n, err = r.Read(buffer[filled:])
		filled += int64(n)
	}
	if size == unknownSize {
		return nil, limits.TooLarge(limits.MaxMessageSize, "the request, uncompressed, is over the limit of %s", limits.Size(most))
	}
	return buffer, nil
}

// decode fills m, once a census has shown that it is within the limits and memory is held for it.
func (s *stream) decode(data []byte, m proto.Message) error {
	measure, unmarshal := census.Binary, proto.Unmarshal
	held := int64(cap(data))
	if s.request.json {
		data = bytes.TrimPrefix(data, []byte("\ufeff")) // as Windows tools save it
		if len(data) == 0 {
			return malformed(errors.New("it is empty"))
		}
		measure, unmarshal = census.JSON, protojson.Unmarshal
	}
	c, err := measure(m.ProtoReflect().Descriptor(), data, s.gate.guard.CheckList)
	if err != nil {
		return malformed(err)
	}
	work := limits.Work{Items: c.Entries("values"), Groups: c.Entries("groups"), Entries: c.Entries("requests")}
	if err := s.call.Admit(s.ctx, held+c.Bytes, work); err != nil {
		return err
	}
	if err := unmarshal(data, m); err != nil {
		return malformed(err)
	}
	return nil
}

// malformed makes INVALID_ARGUMENT of an error that has no status yet.
func malformed(err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	cause := strings.TrimLeft(strings.TrimPrefix(err.Error(), "proto:"), " \u00a0")
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		cause = "it ends too soon"
	}
	if len(cause) > maxCause {
		cause = cause[:maxCause] + "…"
	}
	return status.Error(codes.InvalidArgument, "malformed request: "+strings.ToValidUTF8(cause, "?"))
}
