package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	pb "github.com/knapwalk/knapwalk/gen/go/knapwalk/v1"
	"github.com/knapwalk/knapwalk/internal/input"
	"github.com/knapwalk/knapwalk/internal/report"
)

const defaultMaxFileSize = 512 << 20

// fileFlags say how to read FILE.
type fileFlags struct {
	selection       input.Selection
	decimal, totals *choiceFlag
	encoding        string
	maxSize         byteSize
}

// tableOnlyFlags would be ignored for Problem JSON, so they are refused there.
var tableOnlyFlags = []string{"value", "weight", "name", "upper", "group", "sheet", "decimal", "skip-incomplete", "totals"}

func (f *fileFlags) register(cmd *cobra.Command) {
	flags, sel := cmd.Flags(), &f.selection
	flags.StringVar(&sel.Value, "value", "", "`column` of values, by header or by number from 1 (default value)")
	flags.StringVar(&sel.Weight, "weight", "", "`column` of weights (default weight)")
	flags.StringVar(&sel.Name, "name", "", "`column` of names (default name, if there is one)")
	flags.StringVar(&sel.Upper, "upper", "", "`column` of upper bounds; without it, each is 1")
	flags.StringVar(&sel.Group, "group", "", "`column` of group names, for --quota")
	flags.StringVar(&sel.Sheet, "sheet", "", "`sheet` of a workbook (default the one that has the columns)")
	// The words are in the order of the constants that they stand for.
	f.decimal = addChoiceFlag(cmd, "decimal", "decimal mark of a table's numbers", "auto", "point", "comma")
	f.totals = addChoiceFlag(cmd, "totals", "what to do with rows that look like totals", "auto", "skip", "keep")
	flags.BoolVar(&sel.SkipIncomplete, "skip-incomplete", false, "leave out rows that lack a number, and say how many")
	flags.StringVar(&f.encoding, "encoding", "", "`encoding` of text that is not Unicode (default windows-1252)")
	f.maxSize = defaultMaxFileSize
	flags.Var(&f.maxSize, "max-file-size", "refuse a larger file, or a workbook that unpacks to more")
}

// read returns what the file holds, and prints the reader's notes.
func (f *fileFlags) read(cmd *cobra.Command, path string) (_ *pb.Problem, isTable bool, _ error) {
	progress := startProgress(cmd, "reading")
	m, isTable, notes, err := f.parse(cmd, path, progress)
	progress.stop()
	if e, ok := errors.AsType[*input.Error](err); ok && e.Remedy != input.NoRemedy {
		err = fmt.Errorf("%w; %s", err, remedy(e))
	}
	for _, note := range notes {
		printNote(cmd, fileName(path)+": "+note)
	}
	return m, isTable, inFile(path, err)
}

func (f *fileFlags) parse(cmd *cobra.Command, path string, progress *progress) (_ *pb.Problem, isTable bool, notes []string, _ error) {
	file, err := f.open(cmd, path, progress)
	if err != nil {
		return nil, false, nil, err
	}
	defer file.Close()
	if note := file.EncodingNote(); note != "" {
		notes = append(notes, note+"; if names look wrong, give --encoding")
	}
	if file.IsProblem() {
		for _, name := range tableOnlyFlags {
			if cmd.Flags().Changed(name) {
				return nil, false, nil, usageErrorf("--%s is for tables, but this is Problem JSON", name)
			}
		}
		m, err := file.Problem()
		return m, false, notes, err
	}
	f.selection.Decimal, f.selection.Totals = input.Decimal(f.decimal.index), input.Totals(f.totals.index)
	t, err := file.Table(cmd.Context(), f.selection)
	if err != nil {
		return nil, true, notes, err
	}
	m := &pb.Problem{Values: t.Values, Weights: t.Weights, UpperBounds: t.UpperBounds, Names: t.Names}
	for _, name := range t.Groups {
		m.Groups = append(m.Groups, &pb.Group{Name: name})
	}
	for _, g := range t.ItemGroups {
		m.ItemGroups = append(m.ItemGroups, uint32(g))
	}
	return m, true, append(notes, t.Notes[len(notes):]...), nil
}

func remedy(e *input.Error) string {
	switch e.Remedy {
	case input.ChooseColumn:
		return "choose one with --" + e.Role
	case input.ChooseSheet:
		return "choose one with --sheet"
	case input.ChooseDecimal:
		return "give --decimal point or --decimal comma"
	case input.SkipIncomplete:
		return "--skip-incomplete leaves out such rows"
	case input.ChooseTotals:
		return "give --totals skip or --totals keep"
	case input.ChooseEncoding:
		return "--encoding takes names such as windows-1251, euc-kr and shift_jis"
	default:
		return "--max-file-size raises it"
	}
}

// inFile puts the file's name before an error, once.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", fileName(path), err)
}

func fileName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// printNote tells the user something that is no part of the result.
func printNote(cmd *cobra.Command, note string) {
	cmd.PrintErrln("knapwalk:", report.Printable(note))
}
