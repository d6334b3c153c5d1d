package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os/exec"
	"testing"
)

// replica is a running knapwalk serve, with the addresses of its ports.
type replica struct {
	grpc, http string
	cmd        *exec.Cmd
}

// startReplica runs knapwalk serve on free loopback ports until the test ends.
func startReplica(t *testing.T, flags ...string) replica {
	t.Helper()
	cmd := command(t, append([]string{"serve", "--grpc-addr", "127.0.0.1:0", "--http-addr", "127.0.0.1:0"}, flags...)...)
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var entry struct {
			GRPC string `json:"grpc_addr"`
			HTTP string `json:"http_addr"`
		}
		if json.Unmarshal(lines.Bytes(), &entry) == nil && entry.GRPC != "" {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return replica{entry.GRPC, entry.HTTP, cmd}
		}
		t.Log(lines.Text())
	}
	t.Fatal("the server ended before it listened")
	return replica{}
}
