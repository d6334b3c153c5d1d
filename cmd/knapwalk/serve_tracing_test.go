package main

import (
	"context"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	collectorpb "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// collector stands in for an OpenTelemetry collector.
type collector struct {
	collectorpb.UnimplementedTraceServiceServer
	exports chan *collectorpb.ExportTraceServiceRequest
	inJSON  *atomic.Int32
}

func (c collector) Export(_ context.Context, req *collectorpb.ExportTraceServiceRequest) (*collectorpb.ExportTraceServiceResponse, error) {
	c.exports <- req
	return &collectorpb.ExportTraceServiceResponse{}, nil
}

func (c collector) ServeHTTP(_ http.ResponseWriter, r *http.Request) {
	var req collectorpb.ExportTraceServiceRequest
	body, _ := io.ReadAll(r.Body)
	if r.Header.Get("Content-Type") == "application/json" {
		c.inJSON.Add(1)
		// OTLP writes identifiers in hexadecimal, where protobuf's JSON has base64.
		body = regexp.MustCompile(`"[0-9a-fA-F]{32}"`).ReplaceAllFunc(body, func(quoted []byte) []byte {
			id, _ := hex.DecodeString(string(quoted[1:33]))
			return []byte(`"` + base64.StdEncoding.EncodeToString(id) + `"`)
		})
		_ = protojson.Unmarshal(body, &req)
	} else {
		_ = proto.Unmarshal(body, &req)
	}
	c.exports <- &req
}

func TestServeExportsSpansAndExitsCleanlyOnSIGTERM(t *testing.T) {
	const traceID = "000102030405060708090a0b0c0d0e0f"
	c := collector{exports: make(chan *collectorpb.ExportTraceServiceRequest, 16), inJSON: new(atomic.Int32)}
	overHTTP, overGRPC := httptest.NewServer(c), grpc.NewServer()
	defer overHTTP.Close()
	defer overGRPC.Stop()
	collectorpb.RegisterTraceServiceServer(overGRPC, c)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go overGRPC.Serve(listener) //nolint:errcheck // a failure shows as missing spans

	// Every case names a collector of this test, so that none falls back on an exporter's default.
	toHTTP, toGRPC := "OTEL_EXPORTER_OTLP_ENDPOINT="+overHTTP.URL, "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=http://"+listener.Addr().String()
	for _, tc := range []struct {
		env     []string
		spans   int
		warning string
	}{
		{[]string{toHTTP}, 2, ""},
		{[]string{toGRPC, "OTEL_EXPORTER_OTLP_PROTOCOL=GRPC", "OTEL_TRACES_EXPORTER=OTLP"}, 2, ""},
		{[]string{toHTTP, "OTEL_SDK_DISABLED=true"}, 0, ""},
		{[]string{toHTTP, "OTEL_TRACES_EXPORTER=NONE"}, 0, ""},
		{[]string{toHTTP, "OTEL_TRACES_EXPORTER=console, otlp"}, 2, "console"},
		{[]string{toHTTP, "OTEL_EXPORTER_OTLP_PROTOCOL=http/json"}, 2, ""},
		{[]string{toHTTP, "OTEL_EXPORTER_OTLP_PROTOCOL=pigeon"}, 2, "pigeon"},
		{[]string{toHTTP, "OTEL_RESOURCE_ATTRIBUTES=team=a,"}, 2, "OTEL_RESOURCE_ATTRIBUTES"},
	} {
		s := startServing(t, tc.env)
		if tc.warning == "" && s.logged("WARN") > 0 || s.logged(tc.warning) == 0 && tc.warning != "" {
			t.Errorf("%v: want the warning %q", tc.env, tc.warning)
		}
		postPaper(t, http.DefaultClient, "http://"+s.HTTPAddr, "Traceparent", "00-"+traceID+"-0001020304050607-01")
		succeed(t, "", "trace "+paper+" --server "+s.GRPCAddr)
		s.terminate(t)
		if err := s.cmd.Wait(); err != nil {
			t.Fatal(err)
		}

		spans := map[string]string{}
		for len(c.exports) > 0 {
			for _, span := range (<-c.exports).GetResourceSpans()[0].GetScopeSpans()[0].GetSpans() {
				spans[span.GetName()] = hex.EncodeToString(span.GetTraceId())
				for _, a := range span.GetAttributes() {
					if strings.HasPrefix(a.GetKey(), "rpc.") {
						spans[span.GetName()] += fmt.Sprintf(" %s=%s", a.GetKey(), a.GetValue().GetStringValue())
					}
				}
			}
		}
		const solve, trace = "knapwalk.v1.SolverService/Solve", "knapwalk.v1.SolverService/Trace"
		if len(spans) != tc.spans || tc.spans > 0 &&
			(spans[solve] != traceID+" rpc.system.name=connectrpc rpc.method="+solve+" rpc.status_code=OK" ||
				!strings.HasSuffix(spans[trace], " rpc.system.name=grpc rpc.method="+trace+" rpc.status_code=OK")) {
			t.Errorf("%v: got spans %v", tc.env, spans)
		}
		if got, want := c.inJSON.Swap(0) > 0, strings.Contains(fmt.Sprint(tc.env), "json"); got != want {
			t.Errorf("%v: JSON is %v", tc.env, got)
		}
	}
}
