package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/report"
	"github.com/knapwalk/knapwalk/solver"
)

type solveCommand struct {
	jobFlags
	explain      bool
	alternatives int
	timeLimit    time.Duration
	memoryLimit  byteSize
}

func newSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the best choice",
		Long:  "Find the best choice, with the prices that prove it.\n\n" + fileHelp,
		Example: `  knapwalk solve examples/paper.json
  knapwalk solve examples/paper.json --budget 7 --output json
  knapwalk solve examples/paper.json --explain
  knapwalk solve players.csv --value Points --weight Salary --budget 50000 --count 6
  knapwalk solve players.csv --budget 50000 --count 9 --whole --group Position --quota QB=1 --quota RB=2..3
  knapwalk solve items.xlsx --budget 120 --max-count 10 --server 127.0.0.1:50051`,
		RunE: c.run,
	}
	c.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&c.explain, "explain", false, "add reduced costs, the ranges in which the answer holds, and ties")
	flags.IntVar(&c.alternatives, "alternatives", 3, "list up to `N` other optima; implies --explain")
	flags.DurationVar(&c.timeLimit, "time-limit", solver.DefaultTimeLimit, "end a search for whole items with the best choice so far")
	c.memoryLimit = solver.DefaultMemoryLimit
	flags.Var(&c.memoryLimit, "memory-limit", "end that search before it needs more memory")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	if c.timeLimit <= 0 {
		return usageErrorf("--time-limit must be above zero")
	}
	if c.alternatives < 0 || c.alternatives > solver.MaxAlternatives {
		return usageErrorf("--alternatives must be from 0 to %d", solver.MaxAlternatives)
	}
	engine, err := c.engine()
	if err != nil {
		return err
	}
	defer engine.Close()
	p, _, err := c.problem.load(cmd, args[0], false)
	if err != nil {
		return err
	}
	progress := startProgress(cmd, "solving")
	s, err := engine.Solve(cmd.Context(), p, c.solveOptions(cmd, len(p.Values))...)
	progress.stop()
	if err != nil {
		return err
	}
	out := &output{w: cmd.OutOrStdout()}
	if err := cmp.Or(report.Solution(out, c.format(), p, s), out.flush()); err != nil {
		return err
	}
	return c.conclude(cmd, p, s)
}

// solveOptions passes on only the limits that were given, so that a server applies its own defaults.
func (c *solveCommand) solveOptions(cmd *cobra.Command, items int) []solver.Option {
	options := c.options()
	if cmd.Flags().Changed("alternatives") {
		options = append(options, solver.Explain(c.alternatives))
	} else if c.explain {
		options = append(options, solver.Explain(min(c.alternatives, solver.MaxAlternativeItems/items)))
	}
	if cmd.Flags().Changed("time-limit") {
		options = append(options, solver.TimeLimit(c.timeLimit))
	}
	if cmd.Flags().Changed("memory-limit") {
		options = append(options, solver.MemoryLimit(int64(c.memoryLimit)))
	}
	return options
}
