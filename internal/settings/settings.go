// Package settings holds what solver options set, so that the client can read
// the same options and send them to a server.
package settings

import "time"

// Settings is the outcome of a list of options. The zero value is the default.
type Settings struct {
	RatioList bool
	ToEnd     bool

	TimeLimit   time.Duration // 0 stands for the default
	MemoryLimit int64         // likewise

	Explain         bool
	MaxAlternatives int
}

// Of applies options in order.
func Of[Option ~func(*Settings)](options []Option) Settings {
	if len(options) == 0 {
		return Settings{} // spares the common call an allocation
	}
	var s Settings
	for _, apply := range options {
		if apply != nil {
			apply(&s)
		}
	}
	return s
}
