// Package buildinfo tells which release a program was built from.
package buildinfo

import "runtime/debug"

// release is set by the Makefile, through the linker.
var release string

// Version is the release that the Makefile stamped, else the module version that `go install` recorded.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
