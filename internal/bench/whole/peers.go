package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/knapwalk/knapwalk/internal/export"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

//go:embed peers.py
var peerScript string

// A peerRun is what peers.py reports.
type peerRun struct {
	Seconds   float64
	Optimal   bool
	Objective float64
	Version   string
}

// grace is how long after its time limit a peer is stopped, since some phases ignore the limit.
const grace = 4 * time.Second

// runPeer solves p with "cbc" or "highs". A run that is not Optimal has used up its limit.
func runPeer(peer string, p solver.Problem, limit time.Duration) (run peerRun, _ error) {
	folder, err := os.MkdirTemp("", "knapwalk-bench")
	if err != nil {
		return run, err
	}
	defer os.RemoveAll(folder)
	var mps bytes.Buffer
	problem, err := protojson.Marshal(wire.ProblemToProto(p))
	if err := errors.Join(err, export.MPS(&mps, p),
		os.WriteFile(filepath.Join(folder, "problem.mps"), mps.Bytes(), 0o600),
		os.WriteFile(filepath.Join(folder, "problem.json"), problem, 0o600)); err != nil {
		return run, err
	}

	ctx, cancel := context.WithTimeout(context.Background(), limit+grace)
	defer cancel()
	command := exec.CommandContext(ctx, *python, "-c", peerScript, peer, folder, fmt.Sprint(limit.Seconds()))
	command.Stderr = os.Stderr
	out, err := command.Output()
	if ctx.Err() != nil {
		return peerRun{Seconds: limit.Seconds()}, nil
	}
	if err != nil {
		return run, fmt.Errorf("%s: %w", peer, err)
	}
	out = bytes.TrimSpace(out)
	if err := json.Unmarshal(out[bytes.LastIndexByte(out, '\n')+1:], &run); err != nil {
		return run, fmt.Errorf("%s: %w", peer, err)
	}
	if !run.Optimal {
		if run.Seconds < 0.9*limit.Seconds() {
			return run, fmt.Errorf("%s gave up after %.2f s", peer, run.Seconds)
		}
		run.Seconds = limit.Seconds()
	}
	if !p.Minimize {
		run.Objective = -run.Objective
	}
	return run, nil
}
