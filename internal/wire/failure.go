package wire

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/solver"
)

const problemPath = "problem."

// InputErrorToStatus returns INVALID_ARGUMENT with a BadRequest detail.
func InputErrorToStatus(e *solver.InputError) *status.Status {
	plain := status.New(codes.InvalidArgument, e.Error())
	detailed, err := plain.WithDetails(&errdetails.BadRequest{
		FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: fieldPath(e), Description: e.Reason}},
	})
	if err != nil {
		return plain
	}
	return detailed
}

// InputErrorFromStatus is the inverse of InputErrorToStatus, and nil for any other status.
func InputErrorFromStatus(s *status.Status) *solver.InputError {
	if v := violation(s); v != nil {
		return inputError(v.GetField(), v.GetDescription())
	}
	return nil
}

// limitCodes make a caller's retry policy turn to another replica after a shutdown alone.
var limitCodes = map[solver.StoppedBy]codes.Code{
	solver.StoppedByTime:     codes.DeadlineExceeded,
	solver.StoppedByMemory:   codes.ResourceExhausted,
	solver.StoppedByShutdown: codes.Unavailable,
}

// LimitErrorToStatus converts the error of a search that ended before any choice.
func LimitErrorToStatus(e *solver.LimitError) *status.Status {
	return status.New(cmp.Or(limitCodes[e.StoppedBy], codes.Aborted), e.Error())
}

// LimitErrorFromStatus is the inverse of LimitErrorToStatus, and nil for any other
// status. It goes by the message, since the failures of a batch have no details.
func LimitErrorFromStatus(s *status.Status) *solver.LimitError {
	for by, code := range limitCodes {
		if e := (&solver.LimitError{StoppedBy: by}); s.Code() == code && s.Message() == e.Error() {
			return e
		}
	}
	return nil
}

// FailureToProto converts the error of one entry of a batch.
func FailureToProto(err error) *pb.Failure {
	s := status.Convert(err)
	if input, ok := errors.AsType[*solver.InputError](err); ok {
		s = InputErrorToStatus(input)
	}
	v := violation(s)
	return &pb.Failure{Code: uint32(s.Code()), Message: s.Message(), Field: v.GetField(), Description: v.GetDescription()}
}

// FailureFromProto returns a *solver.InputError if m names a field, else a status error.
func FailureFromProto(m *pb.Failure) error {
	if m.GetField() != "" {
		return inputError(m.GetField(), m.GetDescription())
	}
	return status.Error(max(codes.Code(m.GetCode()), codes.Canceled), m.GetMessage()) // OK would give nil
}

func violation(s *status.Status) *errdetails.BadRequest_FieldViolation {
	for _, detail := range s.Details() {
		if bad, ok := detail.(*errdetails.BadRequest); ok && len(bad.GetFieldViolations()) > 0 {
			return bad.GetFieldViolations()[0]
		}
	}
	return nil
}

// fieldPath locates e within a request, as in "problem.values[3]".
func fieldPath(e *solver.InputError) string {
	path := e.Field
	root := path
	if end := strings.IndexAny(path, ".["); end >= 0 {
		root = path[:end]
	}
	if new(pb.Problem).ProtoReflect().Descriptor().Fields().ByName(protoreflect.Name(root)) != nil {
		path = problemPath + path
	}
	if e.Index >= 0 {
		path = fmt.Sprintf("%s[%d]", path, e.Index)
	}
	return path
}

func inputError(path, reason string) *solver.InputError {
	e := &solver.InputError{Field: strings.TrimPrefix(path, problemPath), Index: -1, Reason: reason}
	if open := strings.LastIndexByte(e.Field, '['); open >= 0 {
		if index, err := strconv.Atoi(strings.TrimSuffix(e.Field[open+1:], "]")); err == nil {
			e.Field, e.Index = e.Field[:open], index
		}
	}
	return e
}
