package limits

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"
)

// retryDelay is what a busy server suggests to its callers.
const retryDelay = time.Second

// Refusal is the error of a call that met a limit.
type Refusal struct {
	Flag   Flag
	code   codes.Code
	reason string
	busy   bool // the same call may succeed later, or on another replica
}

// TooLarge returns a RESOURCE_EXHAUSTED that no retry will cure.
func TooLarge(flag Flag, format string, args ...any) error {
	return &Refusal{Flag: flag, code: codes.ResourceExhausted, reason: fmt.Sprintf(format, args...)}
}

// tooSlow returns a DEADLINE_EXCEEDED.
func tooSlow(flag Flag, format string, args ...any) error {
	return &Refusal{Flag: flag, code: codes.DeadlineExceeded, reason: fmt.Sprintf(format, args...)}
}

var (
	errNoMemory = busy(MaxMemory, "other calls hold the memory that this one needs")
	errNoTurn   = busy(MaxCallTime, "too many large calls are ahead of this one")
)

func busy(flag Flag, why string) error {
	return &Refusal{Flag: flag, code: codes.ResourceExhausted, reason: "the server is busy: " + why + ", so try again", busy: true}
}

// RetryAdvice returns what tells stock retry policies when to repeat a call that
// failed with err, or not to. It is nil unless the call met a limit.
func RetryAdvice(err error) metadata.MD {
	const pushback = "grpc-retry-pushback-ms"
	switch r, refused := errors.AsType[*Refusal](err); {
	case !refused && status.Code(err) != codes.ResourceExhausted:
		return nil
	case !refused || !r.busy:
		return metadata.Pairs(pushback, "-1")
	}
	// Clients add no jitter to this, and those who were refused together should not return together.
	wait := retryDelay + rand.N(retryDelay/2)
	return metadata.Pairs(pushback, strconv.FormatInt(wait.Milliseconds(), 10), "retry-after", strconv.Itoa(int(retryDelay.Seconds())))
}

func (r *Refusal) Error() string { return fmt.Sprintf("%s (--%s)", r.reason, r.Flag) }

// GRPCStatus adds an ErrorInfo that names the flag and, if the server is busy, a RetryInfo.
func (r *Refusal) GRPCStatus() *status.Status {
	info := &errdetails.ErrorInfo{
		Domain: "knapwalk", Reason: "LIMIT_EXCEEDED", Metadata: map[string]string{"flag": "--" + string(r.Flag)},
	}
	details := []protoadapt.MessageV1{info}
	if r.busy {
		info.Reason = "SERVER_BUSY"
		details = append(details, &errdetails.RetryInfo{RetryDelay: durationpb.New(retryDelay)})
	}
	plain := status.New(r.code, r.Error())
	if detailed, err := plain.WithDetails(details...); err == nil {
		return detailed
	}
	return plain
}
