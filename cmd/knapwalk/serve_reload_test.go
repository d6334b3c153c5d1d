package main

import (
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/knapwalk/knapwalk/internal/tlsfiles"
	"github.com/knapwalk/knapwalk/internal/tlsfiles/tlstest"
)

func (s *serving) awaitLog(t *testing.T, text string, times int) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); s.logged(text) < times; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the log never said %q", text)
		}
	}
}

func moveOver(t *testing.T, to string, from string) {
	t.Helper()
	data, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(to+".new", data, 0o600)
	}
	if err == nil {
		err = os.Rename(to+".new", to)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestServeReloadsCertificatesAndTokens(t *testing.T) {
	t.Parallel()
	live, second, tokens := tlstest.New(t), tlstest.New(t), writeFile(t, "tokens", []byte("first"))
	s := startServing(t, nil, "--tls-cert", live.Cert, "--tls-key", live.Key, "--token-file", tokens)
	wantSecond := func() {
		t.Helper()
		config, err := tlsfiles.Client(second.Cert, "", "")
		if err != nil {
			t.Fatal(err)
		}
		for token, want := range map[string]int{"first": 401, "second": 200} {
			client := &http.Client{Transport: &http.Transport{TLSClientConfig: config}}
			if status, body := postPaper(t, client, "https://"+s.HTTPAddr, "Authorization", "Bearer "+token); status != want {
				t.Fatalf("token %s: got %d %s", token, status, body)
			}
		}
		for _, address := range []string{s.GRPCAddr, s.HTTPAddr} {
			wantRemote(t, "--server "+address+" --server-ca "+second.Cert+" --token-file "+writeFile(t, "token", []byte("second")), 0, "")
		}
	}

	if err := s.cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	s.awaitLog(t, "reloaded the tokens", 1)
	moveOver(t, live.Cert, second.Cert)
	moveOver(t, live.Key, second.Key)
	moveOver(t, tokens, writeFile(t, "tokens", []byte("second")))
	s.awaitLog(t, "reloaded the tokens", 2)
	wantSecond()

	old := tlstest.Until(t, time.Now().Add(-time.Minute))
	moveOver(t, live.Cert, old.Cert)
	moveOver(t, live.Key, old.Key)
	moveOver(t, tokens, writeFile(t, "tokens", nil))
	s.awaitLog(t, "keeping the old tokens", 1)
	s.awaitLog(t, "keeping the old certificates", 1)
	wantSecond()
}

func TestServeWarnsOfDoubtfulSettings(t *testing.T) {
	t.Parallel()
	old := tlstest.Until(t, time.Now().Add(-time.Minute))
	for _, tc := range []struct{ env, args, want string }{
		{"KNAPWALK_SERVER=x KNAPWALK_MAX_ITEMS= KNAPWALK_MAX_CONNECTIONS=9", "", ""},
		{"KNAPWALK_TOKEN=hidden", "", `unknown variable","variable":"KNAPWALK_TOKEN"`},
		{"KNAPWALK_TOKEN_FILE=", "", "KNAPWALK_TOKEN_FILE is empty, so tokens are off"},
		{"KNAPWALK_TOKEN_FILE=", "--token-file " + writeFile(t, "tokens", []byte("hidden")), ""},
		{"KNAPWALK_TLS_CERT=", "", "KNAPWALK_TLS_CERT is empty, so TLS is off"},
		{"", "--token-file=", "--token-file is empty"},
		{"", "--tls-cert " + old.Cert + " --tls-key " + old.Key, "certificate has expired"},
	} {
		s := startServing(t, strings.Fields(tc.env), strings.Fields(tc.args)...)
		if warnings := s.logged("WARN"); warnings != min(1, len(tc.want)) || s.logged(tc.want) == 0 || s.logged("hidden") > 0 {
			t.Errorf("%+v: got the log\n%s", tc, &s.log)
		}
	}
}
