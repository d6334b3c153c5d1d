package main

import (
	"github.com/spf13/pflag"

	"github.com/knapwalk/knapwalk/client"
)

// remoteFlags say which servers do a command's work, and how to reach them.
type remoteFlags struct {
	server string
}

func (r *remoteFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&r.server, "server", "", "do the work on a server: `ADDR` is host:port, or several separated by commas")
}

// dial returns nil without --server.
func (r *remoteFlags) dial() (*client.Client, error) {
	if r.server == "" {
		return nil, nil
	}
	c, err := client.New(r.server)
	if err != nil {
		return nil, usageError{err}
	}
	return c, nil
}
