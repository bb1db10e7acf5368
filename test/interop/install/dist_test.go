//go:build interop

package install

import (
	"debug/elf"
	"debug/macho"
	"debug/pe"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestArchives(t *testing.T) {
	dist := shell{t, t.TempDir(), os.Environ()}
	// Each platform compiles the standard library anew, so one for each system has to do.
	inCheckout(t).run("make", "dist", "VERSION="+version, "DIST_DIR="+dist.dir,
		"PLATFORMS=linux/"+runtime.GOARCH+" darwin/arm64 windows/amd64")

	unpacked := shell{t, t.TempDir(), os.Environ()}
	for line := range strings.Lines(dist.run("sha256sum", "--check", "--strict", "SHA256SUMS")) {
		name, _, _ := strings.Cut(line, ":")
		if archive := filepath.Join(dist.dir, name); filepath.Ext(name) == ".zip" {
			unpacked.run("unzip", "-q", archive)
		} else {
			unpacked.run("tar", "-xzf", archive)
		}
	}
	program := func(name, platform string) string {
		return filepath.Join(unpacked.dir, name+"_"+version+"_"+platform, name)
	}
	runner, fake := program("keystone-conformance", "linux_"+runtime.GOARCH), program("fake-keystone", "linux_"+runtime.GOARCH)

	t.Run("main job", func(t *testing.T) { checkMainJob(t, runner, fake) })
	t.Run("shared libraries", func(t *testing.T) {
		if needed := sharedLibraries(t, fake); len(needed) > 0 {
			t.Errorf("the fake needs %q, want it static", needed)
		}
		needed := slices.DeleteFunc(sharedLibraries(t, runner), func(name string) bool { return strings.HasPrefix(name, "libc.") })
		if len(needed) != 1 || !strings.HasPrefix(needed[0], "libxml2.so") {
			t.Errorf("besides libc the runner needs %q, and the docs name only libxml2", needed)
		}
	})
	t.Run("macOS", func(t *testing.T) {
		file, err := macho.Open(program("fake-keystone", "darwin_arm64"))
		check(t, err)
		defer file.Close()
		if file.Cpu != macho.CpuArm64 {
			t.Errorf("the program is for %s", file.Cpu)
		}
	})
	t.Run("Windows", func(t *testing.T) {
		file, err := pe.Open(program("fake-keystone", "windows_amd64") + ".exe")
		check(t, err)
		defer file.Close()
		if file.Machine != pe.IMAGE_FILE_MACHINE_AMD64 {
			t.Errorf("the program is for machine %#x", file.Machine)
		}
	})
}

func sharedLibraries(t *testing.T, program string) []string {
	t.Helper()
	file, err := elf.Open(program)
	check(t, err)
	defer file.Close()
	libraries, err := file.ImportedLibraries()
	check(t, err)
	return libraries
}
