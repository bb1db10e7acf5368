//go:build interop

package keystone

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// process is a daemon and its workers, in a process group of their own.
type process struct {
	cmd      *exec.Cmd
	exited   chan struct{}
	stopOnce sync.Once
}

func startUWSGI(dir folder, socket *os.File, workers int, env []string) (*process, error) {
	cmd := exec.Command("/usr/bin/uwsgi_python3",
		"--http-socket", "fd://3", "--wsgi-file", appFile, "--need-app",
		"--master", "--processes", strconv.Itoa(workers), "--no-orphans", "--disable-logging", "--buffer-size", "65535",
		// uWSGI closes each connection, and must say so or clients would try to reuse it.
		"--add-header", "Connection: close")
	// Only Debian's Python has Keystone, and uWSGI finds its Python through PATH.
	cmd.Env = append([]string{"PATH=/usr/bin:/bin", "LANG=C.UTF-8"}, env...)
	cmd.ExtraFiles = []*os.File{socket}
	return startProcess(dir, cmd, outputFile, "python3-keystone, uwsgi-core and uwsgi-plugin-python3")
}

// startDaemon returns once the program listens on the address. The program is named after the package that has it.
func (s *Server) startDaemon(ctx context.Context, address, program string, args ...string) error {
	name := filepath.Base(program)
	daemon, err := startProcess(s.dir, exec.Command(program, args...), name+".log", name)
	if err != nil {
		return err
	}
	s.processes = append(s.processes, daemon)
	for {
		if connection, err := net.Dial("tcp", address); err == nil {
			return connection.Close()
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("wait for %s: %w", name, ctx.Err())
		case <-daemon.exited:
			output, _ := os.ReadFile(s.dir.file(name + ".log"))
			return fmt.Errorf("%s has ended:\n%s", name, output)
		case <-time.After(20 * time.Millisecond):
		}
	}
}

func listen() (*net.TCPListener, error) {
	return net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
}

// freeAddress is for a daemon that cannot be handed a socket.
func freeAddress() (string, error) {
	listener, err := listen()
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

func startProcess(dir folder, cmd *exec.Cmd, outputName, packages string) (*process, error) {
	output, err := os.Create(dir.file(outputName))
	if err != nil {
		return nil, err
	}
	defer output.Close()
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir.path, output, output
	// Pdeathsig ends the server even if the test binary panics, times out or is killed.
	cmd.SysProcAttr = &syscall.SysProcAttr{Chroot: dir.chroot, Setpgid: true, Pdeathsig: syscall.SIGKILL}

	p := &process{cmd: cmd, exited: make(chan struct{})}
	started := make(chan error)
	go p.run(started)
	if err := <-started; err != nil {
		return nil, fmt.Errorf("%w (install %s)", err, packages)
	}
	return p, nil
}

// run keeps its thread until the process exits, because Pdeathsig fires when the starting thread ends.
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
