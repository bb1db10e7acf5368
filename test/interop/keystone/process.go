//go:build interop

package keystone

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"sync"
	"syscall"
)

// process is uWSGI's master and its workers, in a process group of their own.
type process struct {
	cmd      *exec.Cmd
	exited   chan struct{}
	stopOnce sync.Once
}

func startUWSGI(dir folder, socket *os.File, workers int, env []string) (*process, error) {
	output, err := os.Create(dir.file(outputFile))
	if err != nil {
		return nil, err
	}
	defer output.Close()

	cmd := exec.Command("/usr/bin/uwsgi_python3",
		"--http-socket", "fd://3", "--wsgi-file", appFile, "--need-app",
		"--master", "--processes", strconv.Itoa(workers), "--no-orphans", "--disable-logging", "--buffer-size", "65535",
		// uWSGI closes each connection, and must say so or clients would try to reuse it.
		"--add-header", "Connection: close")
	cmd.Dir = dir.path
	// Only Debian's Python has Keystone, and uWSGI finds its Python through PATH.
	cmd.Env = append([]string{"PATH=/usr/bin:/bin", "LANG=C.UTF-8"}, env...)
	cmd.Stdout, cmd.Stderr = output, output
	cmd.ExtraFiles = []*os.File{socket}
	// Pdeathsig ends the server even if the test binary panics, times out or is killed.
	cmd.SysProcAttr = &syscall.SysProcAttr{Chroot: dir.chroot, Setpgid: true, Pdeathsig: syscall.SIGKILL}

	p := &process{cmd: cmd, exited: make(chan struct{})}
	started := make(chan error)
	go p.run(started)
	if err := <-started; err != nil {
		return nil, fmt.Errorf("%w (install python3-keystone, uwsgi-core and uwsgi-plugin-python3)", err)
	}
	return p, nil
}

// run keeps its thread until uWSGI exits, because Pdeathsig fires when the starting thread ends.
func (p *process) run(started chan<- error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer close(p.exited)
	started <- p.cmd.Start()
	_ = p.cmd.Wait() // It always ends by a signal, or with an error that its output explains.
}

// stop kills the whole group: the database is thrown away, so nothing is gained by a graceful stop.
func (p *process) stop() {
	p.stopOnce.Do(func() {
		_ = syscall.Kill(-p.cmd.Process.Pid, syscall.SIGKILL) // It fails only if the group is already gone.
		<-p.exited
	})
}
