package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/knapwalk/knapwalk/solver"
)

// numberFlag is a number that the solver accepts, or nil if the flag is not given.
type numberFlag struct {
	value  *float64
	signed bool
}

func (f *numberFlag) Set(text string) error {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case math.IsNaN(v), err != nil && !math.IsInf(v, 0):
		return errors.New("want a plain number, such as 50000 or 1.6")
	case math.Abs(v) > solver.MaxMagnitude:
		return fmt.Errorf("it is beyond the limit of ±%v", solver.MaxMagnitude)
	case v < 0 && !f.signed:
		return errors.New("it is negative")
	}
	f.value = &v
	return nil
}

func (f *numberFlag) String() string {
	if f.value == nil {
		return ""
	}
	return fmt.Sprint(*f.value)
}

func (*numberFlag) Type() string { return "number" }

// choiceFlag is one of a few words. The first is the default.
type choiceFlag struct {
	words []string
	index int
}

// addChoiceFlag registers a choiceFlag, with its words for shell completion.
func addChoiceFlag(cmd *cobra.Command, name, usage string, words ...string) *choiceFlag {
	f := &choiceFlag{words: words}
	cmd.Flags().Var(f, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
	return f
}

func (f *choiceFlag) Set(text string) error {
	index := slices.Index(f.words, strings.ToLower(text))
	if index < 0 {
		return fmt.Errorf("want one of %s", strings.Join(f.words, ", "))
	}
	f.index = index
	return nil
}

func (f *choiceFlag) String() string { return f.words[f.index] }
func (f *choiceFlag) Type() string   { return strings.Join(f.words, "|") }
