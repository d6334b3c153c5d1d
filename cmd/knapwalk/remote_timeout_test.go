package main

import (
	"net"
	"strings"
	"testing"
)

func TestTimeoutEndsEachCommand(t *testing.T) {
	t.Parallel()
	silent, err := net.Listen("tcp", "127.0.0.1:0") // connections wait in its backlog
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	for _, name := range []string{"solve", "trace", "curve"} {
		for flags, want := range map[string]result{
			"--timeout 100ms --server " + silent.Addr().String(): {status: exitError, stderr: "no answer within --timeout 100ms"},
			"--timeout 1ns": {status: exitError, stderr: "no answer within --timeout 1ns"},
			"--timeout -1s": {status: exitUsage, stderr: "negative"},
			"--timeout 1h":  {},
		} {
			if got := knapwalk(t, "", append([]string{name, paper}, strings.Fields(flags)...)...); got.status != want.status || !strings.Contains(got.stderr, want.stderr) {
				t.Errorf("%s %s: got %+v", name, flags, got)
			}
		}
	}
}
