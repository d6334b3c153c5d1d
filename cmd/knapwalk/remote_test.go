package main

import (
	"errors"
	"net"
	"os/exec"
	"strings"
	"testing"

	"github.com/knapwalk/knapwalk/internal/tlsfiles/tlstest"
)

// wantRemote runs solve and trace with flags. An empty failure means the same output as in the process.
func wantRemote(t *testing.T, flags string, status int, failure string) {
	t.Helper()
	for _, verb := range []string{"solve", "trace"} {
		got := knapwalk(t, "", append([]string{verb, paper}, strings.Fields(flags)...)...)
		stdout := ""
		if failure == "" {
			stdout = succeed(t, "", verb+" "+paper)
		}
		if got.status != status || got.stdout != stdout || !strings.Contains(got.stderr, failure) {
			t.Errorf("%s %s: got %+v, want status %d and %q", verb, flags, got, status, failure)
		}
	}
}

func TestRemoteTLS(t *testing.T) {
	t.Parallel()
	own, other := tlstest.New(t), tlstest.New(t)
	address := startServing(t, nil, "--tls-cert", own.Cert, "--tls-key", own.Key).GRPCAddr
	_, port, _ := net.SplitHostPort(address)
	one, list := "--server "+address, "--server "+address+",localhost:"+port
	trust := " --server-ca " + own.Cert
	for _, c := range []struct{ flags, failure string }{
		{one + trust, ""},
		{list + trust, ""},
		{"--server localhost:" + port + trust, ""},
		{list + trust + " --server-name localhost", ""},
		{one + trust + " --server-name other.example", "not other.example"},
		{list + trust + " --server-name other.example", "not other.example"},
		{one + " --server-ca " + other.Cert, "certificate"},
		{one + " --tls", "certificate"},
		{one, "is unavailable"},
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			wantRemote(t, c.flags, min(len(c.failure), exitError), c.failure)
		})
	}
}

func TestRemoteMutualTLSAndTokens(t *testing.T) {
	t.Parallel()
	own, caller := tlstest.New(t), tlstest.New(t)
	address := startServing(t, nil, "--tls-cert", own.Cert, "--tls-key", own.Key, "--tls-client-ca", caller.Cert,
		"--token-file", writeFile(t, "tokens", []byte("first\nsecond\n"))).GRPCAddr
	token := writeFile(t, "token", []byte("# for the test\r\nsecond\r\n"))
	anonymous := "--server " + address + " --server-ca " + own.Cert
	known := anonymous + " --client-cert " + caller.Cert + " --client-key " + caller.Key

	wantRemote(t, known+" --token-file "+token, 0, "")
	wantRemote(t, known, exitError, "Unauthenticated")
	wantRemote(t, known+" --token-file "+writeFile(t, "wrong", []byte("third")), exitError, "Unauthenticated")
	wantRemote(t, anonymous+" --token-file "+token, exitError, "is unavailable")

	variables := []string{
		"KNAPWALK_SERVER=" + address, "KNAPWALK_SERVER_CA=" + own.Cert,
		"KNAPWALK_CLIENT_CERT=" + caller.Cert, "KNAPWALK_CLIENT_KEY=" + caller.Key,
	}
	cmd := command(t, "solve", paper)
	cmd.Env = append(cmd.Env, variables...)
	_, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || !strings.Contains(string(exit.Stderr), "Unauthenticated") {
		t.Errorf("variables without a token gave %v", err)
	}
	cmd = command(t, "solve", paper)
	cmd.Env = append(append(cmd.Env, variables...), "KNAPWALK_TOKEN_FILE="+token)
	if out, err := cmd.Output(); err != nil || !strings.Contains(string(out), "16.75") {
		t.Errorf("variables gave %s, %v", out, err)
	}
}

func TestRemoteTokenOnLoopbackNeedsNoTLS(t *testing.T) {
	t.Parallel()
	tokenFlag := " --token-file " + writeFile(t, "token", []byte("secret\n"))
	address := startServing(t, nil, strings.Fields(tokenFlag)...).GRPCAddr
	wantRemote(t, "--server "+address+tokenFlag, 0, "")

	// A URI may lead anywhere, so it counts as beyond loopback even when it is not.
	wantRemote(t, "--server dns:///"+address+tokenFlag, exitUsage, "--token-in-clear")
	wantRemote(t, "--server dns:///"+address+tokenFlag+" --token-in-clear", 0, "")
}

func TestRemoteFlagMistakes(t *testing.T) {
	t.Parallel()
	address := startServing(t, nil).GRPCAddr
	server, empty := "--server "+address, writeFile(t, "empty", nil)
	wantRemote(t, "--server http://"+address, exitUsage, "without http://")
	wantRemote(t, server+" --client-cert "+empty, exitUsage, "go together")
	wantRemote(t, server+" --server-ca "+empty, exitError, "no PEM certificate")
	wantRemote(t, server+" --token-file "+empty, exitError, "holds no token")
	wantRemote(t, server+" --tls", exitError, "TLS handshake")
}
