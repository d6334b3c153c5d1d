package main

import (
	"os"
	"strings"

	"github.com/spf13/pflag"
)

// envName returns the variable that stands for a flag: KNAPWALK_MAX_ITEMS for --max-items.
func envName(flag string) string {
	return "KNAPWALK_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// bindEnv sets the named flags, or all of them if none is named, from their
// variables. The command line wins, and an empty variable counts as unset.
// Call it once the flags are parsed.
func bindEnv(flags *pflag.FlagSet, names ...string) error {
	if len(names) == 0 {
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	}
	for _, name := range names {
		value := os.Getenv(envName(name))
		if value == "" || name == "help" || flags.Changed(name) {
			continue
		}
		if err := flags.Set(name, value); err != nil {
			return usageErrorf("%s: %w", envName(name), err)
		}
	}
	return nil
}
