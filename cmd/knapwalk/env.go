package main

import (
	"log/slog"
	"os"
	"strings"

	"github.com/spf13/pflag"
)

// envName returns the variable that stands for a flag: KNAPWALK_MAX_ITEMS for --max-items.
func envName(flag string) string {
	return "KNAPWALK_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// bindEnv sets the flags from their variables. The command line wins, and an empty
// variable counts as unset. Call it once the flags are parsed.
func bindEnv(flags *pflag.FlagSet) error {
	var names []string
	flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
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

// warnOfEnv tells of the settings that serve would pass over in silence: a misspelt
// variable, and an empty one that was probably meant to secure the server.
func warnOfEnv(log *slog.Logger, flags *pflag.FlagSet) {
	known := map[string]bool{"KNAPWALK_BINARY": true} // which the Python package reads
	all := pflag.NewFlagSet("all", pflag.ContinueOnError)
	new(remoteFlags).define().VisitAll(all.AddFlag) // one environment may hold a client's too
	all.AddFlagSet(flags)
	all.VisitAll(func(f *pflag.Flag) { known[envName(f.Name)] = true })
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, envName("")) && !known[name] {
			log.Warn("ignoring an unknown variable", "variable", name)
		}
	}
	for _, guard := range []struct{ flag, what string }{
		{"tls-cert", "TLS is"}, {"tls-key", "TLS is"}, {"tls-client-ca", "mutual TLS is"}, {"token-file", "tokens are"},
	} {
		name := envName(guard.flag)
		_, given := os.LookupEnv(name)
		if flags.Changed(guard.flag) {
			name, given = "--"+guard.flag, true
		}
		if given && flags.Lookup(guard.flag).Value.String() == "" {
			log.Warn(name + " is empty, so " + guard.what + " off")
		}
	}
}
