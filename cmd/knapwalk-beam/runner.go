package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism/loopback"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
)

// runner is where the jobs run.
type runner struct {
	name  string // as Beam has registered it
	lanes int    // the most branches of a job, each of which merges its own files' findings
	start func() error
}

const (
	// A cluster spreads each lane over its workers, so the lanes only keep one worker from having to merge all.
	clusterLanes = 16
	// Prism gives each lane one core, and runs no more than this many at a time.
	prismLanes = 8
)

func newRunner(name string, hasEndpoint, beamLog bool) (runner, error) {
	if !beamLog {
		slog.SetDefault(slog.New(slog.DiscardHandler))
	}
	r := runner{name: strings.TrimSuffix(strings.ToLower(name), "runner"), lanes: clusterLanes, start: func() error { return nil }}
	switch r.name {
	case "flink", "spark", "universal", "portable":
		if !hasEndpoint {
			return r, fmt.Errorf("--runner %s needs the address of its job service: give --endpoint", name)
		}
	case "prism":
		if r.name = "universal"; !hasEndpoint {
			r.lanes, r.start = min(runtime.GOMAXPROCS(0), prismLanes), startPrism
		}
	default:
		return r, fmt.Errorf("--runner %q: want prism, flink, spark or universal", name)
	}
	return r, nil
}

// startPrism points Beam at a job service and a pool of workers in this process, both on loopback.
var startPrism = sync.OnceValue(func() (err error) {
	if *jobopts.Endpoint, err = loopback.Start(); err != nil {
		return err
	}
	// Beam's own LOOPBACK environment would start a pool, and leave a temporary file, for each job.
	pool, err := extworker.StartLoopback(context.Background(), 0)
	if err != nil {
		return err
	}
	*jobopts.EnvironmentType, *jobopts.EnvironmentConfig = "external", pool.EnvironmentConfig(context.Background())
	*jobopts.WorkerBinary = os.DevNull
	// A split lane would have more files in memory than there are cores.
	*jobopts.Experiments = strings.TrimPrefix(*jobopts.Experiments+",prism_disable_sdf_split", ",")
	return nil
})
