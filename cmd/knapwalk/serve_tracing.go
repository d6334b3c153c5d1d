package main

import (
	"cmp"
	"context"
	"log/slog"
	"os"
	"strings"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"

	"github.com/knapwalk/knapwalk/server"
)

// startTracing gives config a TracerProvider if OpenTelemetry's standard variables ask
// for one. The exporter and the SDK read the rest of them on their own. As the
// specification has it, case does not matter, and a bad value gets a warning and is ignored.
func startTracing(ctx context.Context, config *server.Config) (flush func()) {
	log := config.Logger
	if !wantsSpans(log) {
		return func() {}
	}
	report := func(err error) { log.Warn("OpenTelemetry", "error", err) }
	otel.SetErrorHandler(otel.ErrorHandlerFunc(report))
	exporter, err := spanExporter(ctx, log)
	if err != nil {
		report(err)
		return func() {}
	}
	identity, err := resource.New(ctx,
		resource.WithAttributes(attribute.String("service.name", "knapwalk"), attribute.String("service.version", version())),
		resource.WithTelemetrySDK(), resource.WithFromEnv())
	if err != nil {
		log.Warn("ignoring a part of OTEL_RESOURCE_ATTRIBUTES", "error", err)
	}
	provider := sdktrace.NewTracerProvider(sdktrace.WithBatcher(exporter), sdktrace.WithResource(identity))
	config.TracerProvider = provider
	return func() {
		ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
		defer cancel()
		if err := provider.Shutdown(ctx); err != nil {
			report(err)
		}
	}
}

// wantsSpans reports whether OTLP is among the exporters. If none is named, an endpoint asks for it.
func wantsSpans(log *slog.Logger) bool {
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") {
		return false
	}
	var otlp, none bool
	for name := range strings.SplitSeq(os.Getenv("OTEL_TRACES_EXPORTER"), ",") {
		switch name = strings.ToLower(strings.TrimSpace(name)); name {
		case "":
		case "otlp":
			otlp = true
		case "none":
			none = true
		default:
			log.Warn("ignoring an exporter in OTEL_TRACES_EXPORTER: there are only otlp and none", "exporter", name)
		}
	}
	return otlp || !none && otlpSetting("ENDPOINT") != ""
}

func otlpSetting(name string) string {
	return strings.TrimSpace(cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_TRACES_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name)))
}

func spanExporter(ctx context.Context, log *slog.Logger) (sdktrace.SpanExporter, error) {
	encoding := otlptracehttp.EncodingProtobuf
	switch protocol := strings.ToLower(otlpSetting("PROTOCOL")); protocol {
	case "", "http/protobuf":
	case "http/json":
		encoding = otlptracehttp.EncodingJSON
	case "grpc":
		return otlptracegrpc.New(ctx)
	default:
		log.Warn("ignoring OTEL_EXPORTER_OTLP_PROTOCOL: there are only http/protobuf, http/json and grpc", "protocol", protocol)
	}
	return otlptracehttp.New(ctx, otlptracehttp.WithEncoding(encoding))
}
