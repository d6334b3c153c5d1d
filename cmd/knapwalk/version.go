package main

import "runtime/debug"

// release is set by the linker in the binaries that internal/dist builds.
var release string

// version is the release, or else the module version that the go command stamped on this binary.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
