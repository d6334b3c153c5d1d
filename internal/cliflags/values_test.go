package cliflags_test

import (
	"testing"

	"github.com/knapwalk/knapwalk/internal/cliflags"
)

func TestShareMayBeAPercentage(t *testing.T) {
	for text, want := range map[string]cliflags.Share{"0.01": 0.01, "1%": 0.01, "0.07 %": 0.0007, "100%": 1, "1e-4": 1e-4} {
		var got cliflags.Share
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"5", "-1%", "%", "NaN", "1%%"} {
		if new(cliflags.Share).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
