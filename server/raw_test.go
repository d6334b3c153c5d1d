package server_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// post sends body as it is, in gRPC to the gRPC port and in gRPC-Web to the other,
// and returns the error that the server answers with, or nil for an answer.
func (r *running) post(ctx context.Context, t testing.TB, p protocol, method string, body io.Reader) error {
	addr, contentType := r.httpAddr, "application/grpc-web"
	if p.options == nil {
		addr, contentType = r.grpcAddr, "application/grpc"
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, "http://"+addr+method, body)
	if err != nil {
		return err
	}
	req.Header.Set("Content-Type", contentType)
	resp, err := httpClient(t, p.http2 || p.options == nil, dialing{}).Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	code, _ := strconv.Atoi(resp.Header.Get("Grpc-Status"))
	message, _ := url.PathUnescape(resp.Header.Get("Grpc-Message"))
	return status.Error(codes.Code(code), message)
}

// envelope announces size bytes and holds message.
func envelope(size int, message []byte) []byte {
	return append(binary.BigEndian.AppendUint32([]byte{0}, uint32(size)), message...)
}

func enveloped(message []byte) io.Reader { return bytes.NewReader(envelope(len(message), message)) }

// stalledBody announces size bytes, sends some of them, and then waits until it is closed or ctx ends.
func stalledBody(ctx context.Context, size, sent int) io.Reader {
	rest, _ := io.Pipe()
	context.AfterFunc(ctx, func() { rest.Close() })
	return struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(envelope(size, make([]byte, sent))), rest), rest}
}
