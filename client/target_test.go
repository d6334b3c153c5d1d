package client

import (
	"errors"
	"strings"
	"testing"
)

// No test here makes a call, and a client connects only when it makes one.

func TestTargets(t *testing.T) {
	for text, want := range map[string]string{
		"solver.example":              "solver.example:50051",
		"solver.example:443":          "solver.example:443",
		"dns:7":                       "dns:7",
		":7":                          "localhost:7",
		"::1":                         "[::1]:50051",
		"[::1]":                       "[::1]:50051",
		"a.example:1, [::1]:2,b":      "a.example:1 [::1]:2 b:50051",
		"dns:///solver.example:1":     "dns:///solver.example:1",
		"unix:///run/with,comma.sock": "unix:///run/with,comma.sock",
	} {
		to, err := parseTarget(text)
		if got := to.uri + strings.Join(to.addresses, " "); err != nil || got != want {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestBadTargets(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "empty",
		"a:1,,b:2":              "empty",
		"http://127.0.0.1:8080": "without http://",
		"a:1,http://b:2":        "not a host",
		"a:1 b:2":               "not a host",
		"a:port":                "not a port",
		"a:70000":               "not a port",
		"50051":                 "not a host",
	} {
		if _, err := New(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTokenStaysOnLoopbackWithoutTLS(t *testing.T) {
	for _, c := range []struct {
		target string
		extra  []Option
		want   error
	}{
		{"127.0.0.1:1,[::1]:1,LocalHost", nil, nil},
		{"unix:///run/knapwalk.sock", nil, nil},
		{"solver.example", nil, ErrTokenInClear},
		{"127.0.0.1:1,solver.example:1", nil, ErrTokenInClear},
		{"localhost.example", nil, ErrTokenInClear},
		{"dns:///solver.example:1", nil, ErrTokenInClear},
		{"solver.example", []Option{WithTLS(nil)}, nil},
		{"solver.example", []Option{WithTokenInClear()}, nil},
	} {
		client, err := New(c.target, append(c.extra, WithToken("secret"))...)
		if !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.target, err, c.want)
		}
		if err == nil {
			client.Close()
		}
	}
}

func TestBadTokens(t *testing.T) {
	for _, token := range []string{"", "secret\n", "secret word", "secreté"} {
		if _, err := New("localhost", WithToken(token)); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%q: got %v, want a refusal that does not show it", token, err)
		}
	}
}
