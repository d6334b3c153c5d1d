package observe

import (
	"context"
	"log/slog"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Logging returns an interceptor that writes one line as each call ends. The text of
// an error may quote the problem, so it is left out unless the server is at fault.
func Logging(log *slog.Logger) grpc.StreamServerInterceptor {
	write := func(ctx context.Context, level logging.Level, message string, fields ...any) {
		kept := make([]any, 0, len(fields)+8)
		for each := logging.Fields(fields).Iterator(); each.Next(); {
			if key, value := each.At(); key != "grpc.error" {
				kept = append(kept, key, value)
			}
		}
		if call := limits.CallFrom(ctx); call != nil {
			kept = append(kept, "protocol", call.Protocol, "items", call.Items, "pivots", call.Pivots)
		}
		if span := trace.SpanContextFromContext(ctx); span.IsValid() {
			kept = append(kept, "trace_id", span.TraceID().String())
		}
		log.Log(ctx, slog.Level(level), message, kept...)
	}
	return logging.StreamServerInterceptor(logging.LoggerFunc(write),
		logging.WithLogOnEvents(logging.FinishCall),
		logging.WithDisableLoggingFields(logging.SystemTag[0], logging.ComponentFieldKey, logging.MethodTypeFieldKey),
		logging.WithErrorFields(errorFields),
	)
}

func errorFields(err error) logging.Fields {
	if flag := refusedBy(err); flag != "" {
		return logging.Fields{"refused_by", "--" + string(flag)}
	}
	if s := status.Convert(err); serverFault(s.Code()) {
		return logging.Fields{"error", s.Message()}
	}
	return nil
}

func serverFault(code codes.Code) bool { return code == codes.Internal || code == codes.Unknown }
