//go:build interop

package install

import (
	"path/filepath"
	"testing"
)

func TestGoInstallFromAGitURL(t *testing.T) {
	bin := t.TempDir()
	// A module cache of its own keeps this made-up release out of the developer's.
	s := offline(t).with("GOBIN="+bin, "GOMODCACHE="+t.TempDir())
	s = s.with("GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url."+release(s)+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module)

	s.run("go", "install", module+"/runner/cmd/keystone-conformance@"+version, module+"/fakeserver/cmd/fake-keystone@"+version)
	checkMainJob(t, filepath.Join(bin, "keystone-conformance"), filepath.Join(bin, "fake-keystone"))
}

// release tags the checkout as it stands, committed or not, in a new repository.
func release(s shell) (url string) {
	s.t.Helper()
	repository := s.t.TempDir()
	s.run("git", "init", "--quiet", "--bare", repository)
	s = s.with("GIT_DIR="+repository, "GIT_WORK_TREE="+checkout(s.t))
	s.run("git", "add", "--all")
	s.run("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message", version)
	s.run("git", "tag", version)
	return "file://" + repository
}
