package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/report"
)

type solveCommand struct {
	jobFlags
}

func newSolveCommand() *cobra.Command {
	var c solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the best choice",
		Long:  "Find the best choice, with the prices that prove it.\n\n" + fileHelp,
		Example: `  knapwalk solve examples/paper.json
  knapwalk solve examples/paper.json --budget 7 --output json
  knapwalk solve players.csv --value Points --weight Salary --budget 50000 --count 6
  knapwalk solve items.xlsx --budget 120 --max-count 10 --server 127.0.0.1:50051`,
		RunE: c.run,
	}
	c.register(cmd)
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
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
	s, err := engine.Solve(cmd.Context(), p, c.options()...)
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
