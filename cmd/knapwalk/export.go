package main

import (
	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/internal/cliflags"
	"github.com/knapwalk/knapwalk/internal/export"
	"github.com/knapwalk/knapwalk/internal/report"
)

type exportCommand struct {
	problem problemFlags
	format  *cliflags.Choice
}

func newExportCommand() *cobra.Command {
	var c exportCommand
	cmd := &cobra.Command{
		Use:   "export FILE",
		Short: "Write the model as Problem JSON, or for another solver",
		Long: `Write the model as Problem JSON, in the CPLEX LP format or in free MPS. MPS can
only minimise, so there a model that maximises has its values negated.

` + fileHelp + "\n\n" + rulesHelp,
		Example: `  knapwalk export examples/paper.json --format lp > model.lp
  knapwalk export examples/paper.json --format mps > model.mps
  knapwalk export items.csv --budget 120 --count 6 --format json > problem.json`,
		RunE: c.run,
	}
	c.format = cliflags.AddChoice(cmd, "format", "format of the model", "json", "lp", "mps")
	c.problem.register(cmd)
	return cmd
}

func (c *exportCommand) run(cmd *cobra.Command, args []string) error {
	// A saved problem may leave the budget to a later command.
	p, m, err := c.problem.load(cmd, args[0], c.format.String() == "json")
	if err != nil {
		return err
	}
	switch c.format.String() {
	case "lp":
		return export.LP(cmd.OutOrStdout(), p)
	case "mps":
		if !p.Minimize {
			printNote(cmd, "MPS minimises, so the values are negated and a solver will report minus the objective")
		}
		return export.MPS(cmd.OutOrStdout(), p)
	}
	return report.Problem(cmd.OutOrStdout(), m.Problem)
}
