//go:build interop

package keystone

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// debian13 is the release of Debian that packages Keystone 27.
const debian13 = "trixie"

// chrootScript fills the folder $2 with Debian's release $1 and its Keystone, from the mirror $3.
const chrootScript = `
debootstrap --variant=minbase "$1" "$2" "$3"
# Keeps the packages from starting daemons.
printf '#!/bin/sh\nexit 101\n' > "$2/usr/sbin/policy-rc.d"
chmod +x "$2/usr/sbin/policy-rc.d"
export DEBIAN_FRONTEND=noninteractive
chroot "$2" apt-get update
chroot "$2" apt-get install -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io \
	python3-keystone uwsgi-core uwsgi-plugin-python3
chroot "$2" apt-get clean
`

// Chroot returns the folder that holds Debian 13 with Keystone 27. The first call builds it in the user's cache
// folder, which takes root and a few minutes.
func Chroot(ctx context.Context) (string, error) {
	if os.Geteuid() != 0 {
		return "", errors.New("only root can run Keystone 27, which lives in a chroot")
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	root := filepath.Join(cache, "keystone-conformance", debian13)
	return root, buildOnce(ctx, root, func(dir string) error { return debootstrap(ctx, dir) })
}

// buildOnce has build fill a folder, unless it exists. The folder gets its name only when it is complete, so an
// interrupted build is started again and never used.
func buildOnce(ctx context.Context, dir string, build func(partial string) error) error {
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return err
	}
	lock, err := os.Create(dir + ".lock")
	if err != nil {
		return err
	}
	defer lock.Close()
	if err := awaitLock(ctx, lock); err != nil {
		return fmt.Errorf("wait for another build of %s: %w", dir, err)
	}
	if _, err := os.Stat(dir); err == nil {
		return nil
	}
	partial := dir + ".partial"
	if err := os.RemoveAll(partial); err != nil {
		return err
	}
	if err := os.Mkdir(partial, 0o755); err != nil {
		return err
	}
	if err := build(partial); err != nil {
		return err
	}
	return os.Rename(partial, dir)
}

// awaitLock polls, because a blocking flock cannot be cancelled.
func awaitLock(ctx context.Context, file *os.File) error {
	for {
		err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if !errors.Is(err, syscall.EWOULDBLOCK) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func debootstrap(ctx context.Context, dir string) error {
	mirror, err := debianMirror(ctx)
	if err != nil {
		return err
	}
	fmt.Fprintf(os.Stderr, "Installing Keystone 27 in %s. This takes a few minutes, once.\n", filepath.Dir(dir))
	cmd := exec.CommandContext(ctx, "sh", "-ec", chrootScript, "sh", debian13, dir, mirror)
	// debootstrap mounts /proc and /sys in the folder. In namespaces of their own, its mounts and its processes end
	// with the shell, however that ends.
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: syscall.CLONE_NEWPID, Unshareflags: syscall.CLONE_NEWNS, Pdeathsig: syscall.SIGKILL,
	}
	// Pdeathsig fires when the starting thread ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("build the chroot with debootstrap: %w\n%s", err, output)
	}
	return nil
}

// debianMirror is where this machine's apt gets Debian's main archive.
func debianMirror(ctx context.Context) (string, error) {
	output, err := exec.CommandContext(ctx, "apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").Output()
	if err != nil {
		return "", fmt.Errorf("ask apt for its Debian mirror: %w", err)
	}
	mirrors := strings.Fields(string(output))
	if len(mirrors) == 0 {
		return "", errors.New("apt knows no Debian mirror: run apt-get update")
	}
	return mirrors[0], nil
}
