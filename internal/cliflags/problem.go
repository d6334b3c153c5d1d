// Package cliflags holds what knapwalk and knapwalk-beam share: the flags that
// describe a problem, errors in the words of those flags, and the exit statuses.
package cliflags

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/rules"
)

// Problem is the flags that make a problem of a file.
type Problem struct {
	spec            rules.Spec
	decimal, totals *Choice
	flags           *pflag.FlagSet
}

// TableOnly lists the flags that mean nothing for Problem JSON.
var TableOnly = []string{"value", "weight", "name", "upper", "group", "group-separator", "sheet", "decimal", "skip-incomplete", "totals"}

// ruleInstead has, for the flags that users repeat to get two of a thing, the rule that does it.
var ruleInstead = map[string]string{
	"weight": `a second budget is a rule: --rule "sum COLUMN <= N"`,
	"budget": `a second budget is a rule: --rule "sum COLUMN <= N"`,
	"group":  `a second grouping is a rule: --rule "count <= N per COLUMN"`,
}

// Register adds the flags to cmd.
func (f *Problem) Register(cmd *cobra.Command) {
	flags, s, sel := cmd.Flags(), &f.spec, &f.spec.Selection
	f.flags, flags.SortFlags = flags, false
	flags.Var(number{value: &s.Budget, signed: true}, "budget", "most that the choice may weigh")
	flags.Var(number{value: &s.Count}, "count", "total amount to choose, exactly")
	flags.Var(number{value: &s.MinCount}, "min-count", "least total amount to choose")
	flags.Var(number{value: &s.MaxCount}, "max-count", "greatest total amount to choose")
	flags.Var(number{value: &s.MaxEach, infinite: true}, "max-each", "most that may be taken of each item, or inf (default 1)")
	flags.VarPF(optionalBool{&s.Minimize}, "minimize", "", "seek the least total value instead of the greatest").NoOptDefVal = "true"
	flags.VarPF(optionalBool{&s.Whole}, "whole", "", "take whole items only").NoOptDefVal = "true"
	flags.StringArrayVar(&s.Quotas, "quota", nil, "count of one group, as `NAME=N` or NAME=LO..HI; the name * is every other group; repeat it")
	flags.StringArrayVar(&s.Rules, "rule", nil, "a further `RULE`, such as 'count <= 3 per team' or 'sum staff <= 12'; repeat it")
	flags.StringArrayVar(&s.Locks, "lock", nil, "take at least one of each row that meets the `CONDITION`; repeat it")
	flags.StringArrayVar(&s.Exclusions, "exclude", nil, "leave out the rows that meet the `CONDITION`; repeat it")

	flags.StringVar(&sel.Value, "value", "", "`column` of values, by header or by number from 1 (default value)")
	flags.StringVar(&sel.Weight, "weight", "", "`column` of weights (default weight)")
	flags.StringVar(&sel.Name, "name", "", "`column` of names (default name, if there is one)")
	flags.StringVar(&sel.Upper, "upper", "", "`column` of upper bounds; for one number, see --max-each")
	flags.StringVar(&sel.Group, "group", "", "`column` of group names, for --quota")
	flags.StringVar(&s.Separator, "group-separator", "", "`text` between the groups in one cell, such as /; the row fills any one of them")
	flags.StringVar(&sel.Sheet, "sheet", "", "`sheet` of a workbook (default the one that has the columns)")
	// The words are in the order of the constants that they stand for.
	f.decimal = AddChoice(cmd, "decimal", "decimal mark of a table's numbers", "auto", "point", "comma")
	f.totals = AddChoice(cmd, "totals", "what to do with rows that look like totals", "auto", "skip", "keep")
	flags.BoolVar(&sel.SkipIncomplete, "skip-incomplete", false, "leave out rows that lack a number or a group, and say how many")

	for _, name := range []string{"budget", "count", "min-count", "max-count", "max-each", "value", "weight", "name", "upper", "group", "group-separator", "sheet"} {
		flag := flags.Lookup(name)
		flag.Value = &remembered{Value: flag.Value}
	}
}

// Spec returns what the flags say, once they are parsed.
func (f *Problem) Spec() rules.Spec {
	s := f.spec
	s.Selection.Decimal, s.Selection.Totals = input.Decimal(f.decimal.index), input.Totals(f.totals.index)
	return s
}

// Repeats returns a note for each flag that was given several values and keeps only the last.
func (f *Problem) Repeats() (notes []string) {
	f.flags.Visit(func(flag *pflag.Flag) {
		value, ok := flag.Value.(*remembered)
		if !ok || len(slices.Compact(slices.Clone(value.given))) < 2 {
			return
		}
		last := len(value.given) - 1
		note := fmt.Sprintf("--%s is given %d times, and only the last counts: %s, not %s",
			flag.Name, len(value.given), value.given[last], strings.Join(value.given[:last], " or "))
		if rule, ok := ruleInstead[flag.Name]; ok {
			note += "; " + rule
		}
		notes = append(notes, note)
	})
	return notes
}
