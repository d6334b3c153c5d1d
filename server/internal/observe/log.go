package observe

import (
	"log/slog"
	"strconv"
	"strings"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/server/internal/limits"
)

// Logging returns an interceptor that writes one line as each call ends. The text of
// an error may quote the problem, so it is left out unless the server is at fault.
//
// The fields are those of go-grpc-middleware, whose own interceptor takes longer than a small Solve.
func Logging(log *slog.Logger) grpc.StreamServerInterceptor {
	return func(service any, s grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		ctx, start := s.Context(), time.Now()
		err := handler(service, s)
		code := status.Code(err)
		level := slog.Level(logging.DefaultServerCodeToLevel(code))
		if !log.Enabled(ctx, level) {
			return err
		}
		end := time.Now()
		serviceName, method, _ := strings.Cut(info.FullMethod[1:], "/")
		fields := append(make([]slog.Attr, 0, 12),
			slog.String("grpc.service", serviceName), slog.String("grpc.method", method), slog.String("grpc.code", code.String()),
			slog.String("grpc.start_time", start.Format(time.RFC3339)),
			slog.String("grpc.time_ms", strconv.FormatFloat(float64(end.Sub(start).Microseconds())/1000, 'f', -1, 64)))
		if deadline, ok := ctx.Deadline(); ok {
			fields = append(fields, slog.String("grpc.request.deadline", deadline.Format(time.RFC3339)))
		}
		if caller, ok := peer.FromContext(ctx); ok {
			fields = append(fields, slog.String("peer.address", caller.Addr.String()))
		}
		if call := limits.CallFrom(ctx); call != nil {
			fields = append(fields, slog.String("protocol", call.Protocol), slog.Int("items", call.Items), slog.Int("pivots", call.Pivots))
		}
		if flag := refusedBy(err); flag != "" {
			fields = append(fields, slog.String("refused_by", "--"+string(flag)))
		} else if serverFault(code) {
			fields = append(fields, slog.String("error", status.Convert(err).Message()))
		}
		if span := trace.SpanContextFromContext(ctx); span.IsValid() {
			fields = append(fields, slog.String("trace_id", span.TraceID().String()))
		}
		line := slog.NewRecord(end, level, "finished call", 0) // Logger.Log would look up its caller
		line.AddAttrs(fields...)
		_ = log.Handler().Handle(ctx, line) // a failing log must not fail the call
		return err
	}
}

func serverFault(code codes.Code) bool { return code == codes.Internal || code == codes.Unknown }
