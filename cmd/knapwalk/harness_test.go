package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	paper = "../../examples/paper.json"
	// asCommand makes the test binary act as knapwalk, so that tests see a real process.
	asCommand = "RUN_AS_KNAPWALK"
)

const exitError, exitUsage, exitInfeasible = 1, 2, 3

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	m.Run()
}

// command prepares knapwalk, free of the caller's KNAPWALK_ variables. It is killed when the test ends.
func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "KNAPWALK_") })
	cmd.Env = append(cmd.Env, asCommand+"=1", "GORACE=atexit_sleep_ms=0")
	return cmd
}

type result struct {
	status         int
	stdout, stderr string
}

func knapwalk(t *testing.T, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := command(t, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// succeed returns the output of a command line that must end with status 0.
func succeed(t *testing.T, stdin, line string) string {
	t.Helper()
	got := knapwalk(t, stdin, strings.Fields(line)...)
	if got.status != 0 {
		t.Fatalf("knapwalk %s: %+v", line, got)
	}
	return got.stdout
}

// wantOutput compares output with a raw string that starts with a line break.
func wantOutput(t *testing.T, got, want string) {
	t.Helper()
	if got != want[1:] {
		t.Errorf("got\n%s\nwant%s", got, want)
	}
}

func writeFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// startServer runs knapwalk serve until the test ends, and returns its gRPC address.
func startServer(t *testing.T) string {
	t.Helper()
	return startServing(t, nil).GRPCAddr
}
