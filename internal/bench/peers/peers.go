// Package peers times CBC and HiGHS on problems with whole items.
package peers

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/knapwalk/knapwalk/internal/bench/measure"
	"github.com/knapwalk/knapwalk/internal/wire"
	"github.com/knapwalk/knapwalk/solver"
)

var (
	limit  = flag.Duration("limit", 10*time.Second, "time limit of each peer on each problem")
	python = flag.String("python", "/usr/bin/python3", "a Python that has SciPy")
)

//go:embed peers.py
var script string

// A Comparison collects the rows of a table of Knapwalk beside its peers.
type Comparison struct {
	speedups []float64
	versions map[string]bool
}

// Cells times both peers on p, whose optimum Knapwalk found in the given seconds. It returns
// the Markdown cells for Knapwalk, CBC, HiGHS and the faster peer's time over Knapwalk's.
func (c *Comparison) Cells(p solver.Problem, objective, seconds float64) (string, error) {
	return c.LoopCells(p, []float64{objective}, 1, seconds)
}

// LoopCells is Cells for a loop with a round for each objective. The last round solves p,
// and each one before it lacks one more of the last constraints. The peers' times are multiplied by scale.
func (c *Comparison) LoopCells(p solver.Problem, objectives []float64, scale, seconds float64) (string, error) {
	if c.versions == nil {
		c.versions = map[string]bool{}
	}
	cells, fastest, atLeast := measure.Duration(seconds)+" |", math.Inf(1), "> "
	for _, peer := range []string{"cbc", "highs"} {
		r, err := solve(peer, p, len(objectives))
		switch {
		case err != nil:
			return "", fmt.Errorf("%s: %w", peer, err)
		case !r.Optimal:
			cells += " time-out |"
		case !slices.EqualFunc(r.Objectives, objectives, func(x, y float64) bool { return math.Abs(x-y) <= 1e-8*math.Abs(y) }):
			return "", fmt.Errorf("%s finds %v, Knapwalk %v", peer, r.Objectives, objectives)
		default:
			cells, atLeast, c.versions[r.Version] = cells+" "+measure.Duration(scale*r.Seconds)+" |", "", true
		}
		fastest = min(fastest, scale*r.Seconds)
	}
	c.speedups = append(c.speedups, fastest/seconds)
	return fmt.Sprintf("%s %s%s× |", cells, atLeast, speedup(fastest/seconds)), nil
}

func speedup(ratio float64) string {
	if ratio < 10 {
		return fmt.Sprintf("%.1f", ratio)
	}
	return fmt.Sprintf("%.0f", ratio)
}

// Summary returns the sentences that go below the table.
func (c *Comparison) Summary() string {
	if len(c.speedups) == 0 {
		return "Nothing was compared."
	}
	logs := 0.0
	for _, ratio := range c.speedups {
		logs += math.Log(ratio)
	}
	return fmt.Sprintf("Geometric mean %s×, least %s×; a time-out counts as %v. All proven optima agree. Peers: %s.",
		speedup(math.Exp(logs/float64(len(c.speedups)))), speedup(slices.Min(c.speedups)), *limit,
		strings.Join(slices.Sorted(maps.Keys(c.versions)), ", "))
}

// A run is what peers.py reports. One that is not Optimal has used up its limit.
type run struct {
	Seconds    float64
	Optimal    bool
	Objectives []float64
	Version    string
}

// grace is how long after its time limit a peer is stopped, since some phases ignore the limit.
const grace = 4 * time.Second

func solve(peer string, p solver.Problem, rounds int) (r run, _ error) {
	problem, err := protojson.Marshal(wire.ProblemToProto(p))
	if err != nil {
		return r, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), *limit+grace)
	defer cancel()
	command := exec.CommandContext(ctx, *python, "-c", script, peer, fmt.Sprint(limit.Seconds()), fmt.Sprint(rounds))
	command.Stdin, command.Stderr = bytes.NewReader(problem), os.Stderr
	out, err := command.Output()
	if ctx.Err() != nil {
		return run{Seconds: limit.Seconds()}, nil
	}
	if err != nil {
		return r, err
	}
	out = bytes.TrimSpace(out)
	if err := json.Unmarshal(out[bytes.LastIndexByte(out, '\n')+1:], &r); err != nil {
		return r, err
	}
	if !r.Optimal {
		if r.Seconds < 0.9*limit.Seconds() {
			return r, fmt.Errorf("it gave up after %.2f s", r.Seconds)
		}
		r.Seconds = limit.Seconds()
	}
	return r, nil
}
