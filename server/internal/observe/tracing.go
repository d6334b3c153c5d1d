package observe

import (
	"strings"

	"connectrpc.com/connect"
	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"go.opentelemetry.io/otel/attribute"
	otelcodes "go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/trace"
	rpccode "google.golang.org/genproto/googleapis/rpc/code"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Tracing returns an interceptor that records a span for each call, under the
// caller's W3C trace context. otelgrpc would see the gRPC port alone.
func Tracing(provider trace.TracerProvider) grpc.StreamServerInterceptor {
	tracer := provider.Tracer("github.com/knapwalk/knapwalk/server", trace.WithSchemaURL(semconv.SchemaURL))
	var w3c propagation.TraceContext
	return func(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		headers := propagation.MapCarrier{}
		for _, name := range w3c.Fields() {
			headers[name] = strings.Join(metadata.ValueFromIncomingContext(s.Context(), name), ",")
		}
		call, system := limits.CallFrom(s.Context()), semconv.RPCSystemNameGRPC
		if call != nil && call.Protocol == "connect" {
			system = semconv.RPCSystemNameConnectrpc
		}
		method := strings.TrimPrefix(info.FullMethod, "/")
		ctx, span := tracer.Start(w3c.Extract(s.Context(), headers), method,
			trace.WithSpanKind(trace.SpanKindServer), trace.WithAttributes(system, semconv.RPCMethod(method)))
		defer span.End()

		err := handler(service, &middleware.WrappedServerStream{ServerStream: s, WrappedContext: ctx})
		code := status.Code(err)
		codeName := rpccode.Code(code).String()
		if system == semconv.RPCSystemNameConnectrpc && code != codes.OK {
			codeName = connect.Code(code).String()
		}
		span.SetAttributes(semconv.RPCStatusCode(codeName))
		if call != nil {
			span.SetAttributes(attribute.String("knapwalk.protocol", call.Protocol),
				attribute.Int("knapwalk.items", call.Items), attribute.Int("knapwalk.pivots", call.Pivots))
		}
		if serverFault(code) || code == codes.DeadlineExceeded {
			span.SetAttributes(semconv.ErrorTypeKey.String(codeName))
			span.SetStatus(otelcodes.Error, "")
		}
		return err
	}
}
