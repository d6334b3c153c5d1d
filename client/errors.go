package client

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/internal/wire"
)

// callError returns what the solver would have in place of err, if there is
// such an error, and otherwise err with the server's name.
func (c *Client) callError(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if last := errors.Unwrap(err); last != nil { // gRPC's count of its retries
		err = last
	}
	s := status.Convert(err)
	if input := wire.InputErrorFromStatus(s); input != nil {
		return input
	}
	return c.statusError(s)
}

// statusError returns the solver's error for a search that a limit ended, or else s with the server's name.
func (c *Client) statusError(s *status.Status) error {
	if limit := wire.LimitErrorFromStatus(s); limit != nil {
		return limit
	}
	return &serverError{target: c.target, status: s}
}

// serverError is a failed call, worded for people and still readable as a gRPC status.
type serverError struct {
	target string
	status *status.Status
}

func (e *serverError) Error() string {
	message := e.status.Message()
	if e.status.Code() != codes.Unavailable {
		return fmt.Sprintf("server %s: %s (%s)", e.target, message, e.status.Code())
	}
	// gRPC puts the cause of a failed connection last, in quotes, behind layers of prefixes.
	if _, quoted, ok := strings.Cut(message, "connection error: desc = "); ok {
		if cause, err := strconv.Unquote(quoted); err == nil {
			message = strings.TrimPrefix(strings.TrimPrefix(cause, "transport: "), "Error while dialing: ")
		}
	}
	if strings.Contains(message, "preface") && strings.Contains(message, "closed") { // by gRPC, tired of waiting
		message = "it takes connections but does not answer"
	} else if hungUp(message) {
		message += "; is this the gRPC port, does it need TLS or a client certificate, or is it at its --max-connections?"
	}
	return fmt.Sprintf("server %s is unavailable: %s", e.target, message)
}

// hungUp reports whether a server took the connection and dropped it without a reason.
// Whether a read or a write notices that first is a matter of timing.
func hungUp(message string) bool {
	return !strings.Contains(message, "tls:") && slices.ContainsFunc(
		[]string{"preface", "broken pipe", "connection reset"},
		func(sign string) bool { return strings.Contains(message, sign) })
}

func (e *serverError) GRPCStatus() *status.Status { return e.status }

// Is matches a deadline that the server noticed first, or that it set itself.
func (e *serverError) Is(target error) bool {
	return target == context.DeadlineExceeded && e.status.Code() == codes.DeadlineExceeded
}

// malformed reports an answer that breaks the contract.
func malformed(format string, args ...any) error {
	return status.Errorf(codes.Internal, "malformed answer: "+format, args...)
}
