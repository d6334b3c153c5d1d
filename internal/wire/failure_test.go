package wire_test

import (
	"errors"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

func TestInputErrorsSurviveTheWire(t *testing.T) {
	for path, want := range map[string]solver.InputError{
		"problem.values[3]": {Field: "values", Index: 3, Reason: "is wrong"},
		"problem.budget":    {Field: "budget", Index: -1, Reason: "is missing"},
		"problem":           {Field: "problem", Index: -1, Reason: "is missing"},
		"method":            {Field: "method", Index: -1, Reason: "is unknown"},
	} {
		if got := wire.InputErrorFromStatus(wire.InputErrorToStatus(&want)); got == nil || *got != want {
			t.Errorf("a status gave %v, want %v", got, want)
		}
		failure := wire.FailureToProto(&want)
		if got, ok := errors.AsType[*solver.InputError](wire.FailureFromProto(failure)); !ok || *got != want || failure.GetField() != path {
			t.Errorf("the failure %v gave %v, want %v at %s", failure, got, want, path)
		}
	}
}

func TestOtherFailuresKeepTheirCode(t *testing.T) {
	sent := status.Error(codes.Internal, "broken")
	if got := wire.FailureFromProto(wire.FailureToProto(sent)); !errors.Is(got, sent) {
		t.Errorf("got %v", got)
	}
	if wire.FailureFromProto(nil) == nil {
		t.Error("an empty failure became a success")
	}
}
