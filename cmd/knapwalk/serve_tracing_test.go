package main

import (
	"context"
	"encoding/hex"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"

	collectorpb "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// collector stands in for an OpenTelemetry collector.
type collector struct {
	collectorpb.UnimplementedTraceServiceServer
	exports chan *collectorpb.ExportTraceServiceRequest
}

func (c collector) Export(_ context.Context, req *collectorpb.ExportTraceServiceRequest) (*collectorpb.ExportTraceServiceResponse, error) {
	c.exports <- req
	return &collectorpb.ExportTraceServiceResponse{}, nil
}

func (c collector) ServeHTTP(_ http.ResponseWriter, r *http.Request) {
	var req collectorpb.ExportTraceServiceRequest
	if body, err := io.ReadAll(r.Body); err == nil && proto.Unmarshal(body, &req) == nil {
		c.exports <- &req
	}
}

func TestServeExportsSpansAndExitsCleanlyOnSIGTERM(t *testing.T) {
	const traceID = "000102030405060708090a0b0c0d0e0f"
	c := collector{exports: make(chan *collectorpb.ExportTraceServiceRequest, 16)}
	overHTTP, overGRPC := httptest.NewServer(c), grpc.NewServer()
	defer overHTTP.Close()
	defer overGRPC.Stop()
	collectorpb.RegisterTraceServiceServer(overGRPC, c)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go overGRPC.Serve(listener) //nolint:errcheck // a failure shows as missing spans

	for _, tc := range []struct {
		env   []string
		spans int
	}{
		{[]string{"OTEL_EXPORTER_OTLP_ENDPOINT=" + overHTTP.URL}, 2},
		{[]string{"OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=http://" + listener.Addr().String(), "OTEL_EXPORTER_OTLP_PROTOCOL=grpc"}, 2},
		{[]string{"OTEL_EXPORTER_OTLP_ENDPOINT=" + overHTTP.URL, "OTEL_SDK_DISABLED=true"}, 0},
	} {
		s := startServing(t, tc.env)
		postPaper(t, http.DefaultClient, "http://"+s.HTTPAddr, "Traceparent", "00-"+traceID+"-0001020304050607-01")
		succeed(t, "", "trace "+paper+" --server "+s.GRPCAddr)
		s.terminate(t)
		if err := s.cmd.Wait(); err != nil {
			t.Fatal(err)
		}

		traces := map[string]string{}
		for len(c.exports) > 0 {
			for _, span := range (<-c.exports).GetResourceSpans()[0].GetScopeSpans()[0].GetSpans() {
				traces[span.GetName()] = hex.EncodeToString(span.GetTraceId())
			}
		}
		if len(traces) != tc.spans || tc.spans > 0 &&
			(traces["knapwalk.v1.SolverService/Solve"] != traceID || traces["knapwalk.v1.SolverService/Trace"] == "") {
			t.Errorf("%v: got spans %v", tc.env, traces)
		}
	}
}
