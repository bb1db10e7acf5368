package main

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

// firstWrite hands over what the command prints when it is ready.
type firstWrite chan string

func (w firstWrite) Write(p []byte) (int, error) {
	w <- string(p)
	return len(p), nil
}

// launch runs the command in this process until the test ends. It returns its URL and its other output.
func launch(t *testing.T, args ...string) (url, exports string, err error) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	printed, ended := make(firstWrite, 1), make(chan error, 1)
	command := newCommand()
	command.SetArgs(append([]string{"--listen", "127.0.0.1:0"}, args...))
	command.SetOut(printed)
	command.SetErr(io.Discard)
	go func() { ended <- command.ExecuteContext(ctx) }()
	select {
	case err = <-ended:
		cancel()
	case text := <-printed:
		url, exports, _ = strings.Cut(text, "\n")
		t.Cleanup(func() { cancel(); must(t, <-ended) })
	}
	return url, exports, err
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func statusOf(t *testing.T, client *http.Client, url string) int {
	t.Helper()
	response, err := client.Get(url)
	must(t, err)
	defer response.Body.Close()
	return response.StatusCode
}

func trusting(t *testing.T, file string) *http.Client {
	t.Helper()
	certificate, err := os.ReadFile(file)
	must(t, err)
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(certificate)
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
}

func TestBinaryLogsAndStopsOnSIGTERM(t *testing.T) {
	binary, err := testbin.Build(testbin.Fake, t.TempDir())
	must(t, err)
	var log bytes.Buffer
	command := exec.CommandContext(t.Context(), binary, "--listen", "127.0.0.1:0")
	command.Stderr = &log
	stdout, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	url, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	url = strings.TrimSpace(url)
	statusOf(t, http.DefaultClient, url+"/v3/auth/projects")
	health := func() int {
		check := exec.Command(binary, "health", "--listen", strings.TrimPrefix(url, "http://"))
		_ = check.Run() // the status says it all
		return check.ProcessState.ExitCode()
	}
	up := health()
	must(t, command.Process.Signal(syscall.SIGTERM))
	must(t, command.Wait())
	if down := health(); up != 0 || down != exitUnhealthy {
		t.Errorf("health exited %d, then %d", up, down)
	}
	if got := log.String(); strings.Count(got, "\n") != 1 || !strings.Contains(got, `status=401 reason="no X-Auth-Token header"`) {
		t.Errorf("the log is %s", got)
	}
}

func TestFlagsBeatTheEnvironment(t *testing.T) {
	t.Setenv("FAKE_KEYSTONE_DIALECT", "hp")
	t.Setenv("FAKE_KEYSTONE_PUBLIC_URL", "http://environment.test")
	_, exports, err := launch(t, "--public-url", "http://flag.test/")
	if err != nil || !strings.Contains(exports, "export OS_AUTH_URL=http://flag.test/v2.0\n") {
		t.Errorf("got %s, %v", exports, err)
	}
	t.Setenv("FAKE_KEYSTONE_TOKEN_LIFETIME", "soon")
	if _, _, err := launch(t); err == nil || !strings.Contains(err.Error(), "FAKE_KEYSTONE_TOKEN_LIFETIME") {
		t.Errorf("got %v", err)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"--dialect aws":           "unknown dialect",
		"--fixtures missing.yaml": "missing.yaml",
		"--quirk odd":             "unknown quirk",
		"--tls-cert a.pem":        "go together",
		"--tls-ca-out a.pem":      "needs --tls",
		"--export-user nobody":    "not found",
		"--listen 127.0.0.1":      "is not HOST:PORT",
	} {
		if _, _, err := launch(t, strings.Fields(args)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", args, err)
		}
	}
}

func TestPasswordFromAFileIsPrintedOnlyOnRequest(t *testing.T) {
	file := filepath.Join(t.TempDir(), "world.yaml")
	must(t, os.WriteFile(file, []byte("users: [{name: eve, password: hunter2}]"), 0o600))
	for user, want := range map[string]bool{"": false, "eve": true} {
		_, exports, err := launch(t, "--fixtures", file, "--export-user", user)
		if err != nil || !strings.Contains(exports, "OS_USERNAME=eve") || strings.Contains(exports, "hunter2") != want {
			t.Errorf("for %q: got %s, %v", user, exports, err)
		}
	}
}

func TestControlIsClosedOffLoopback(t *testing.T) {
	url, _, err := launch(t, "--listen", ":0")
	must(t, err)
	if got := statusOf(t, http.DefaultClient, url+"/_control/clock"); got != http.StatusForbidden {
		t.Errorf("got %d", got)
	}
}

func TestSelfSignedTLS(t *testing.T) {
	url, exports, err := launch(t, "--tls", "--prefix", "/identity")
	must(t, err)
	file := regexp.MustCompile(`OS_CACERT='?([^'\n]*)`).FindStringSubmatch(exports)[1]
	if got := statusOf(t, trusting(t, file), url+"/v3"); got != http.StatusOK {
		t.Errorf("got %d", got)
	}
	must(t, checkHealth(t.Context(), flags{listen: strings.Split(url, "/")[2], prefix: "identity", tls: true}))
}

func TestControlNamesTheCertificateOnLoopbackOnly(t *testing.T) {
	file := filepath.Join(t.TempDir(), "ca.pem")
	for listen, want := range map[string]bool{"127.0.0.1:0": true, ":0": false} {
		url, exports, err := launch(t, "--listen", listen, "--tls", "--tls-ca-out", file, "--control-token", "key")
		if err != nil || !strings.Contains(exports, file) {
			t.Fatalf("got %s, %v", exports, err)
		}
		for route, line := range map[string]string{"env": "export OS_CACERT=" + file, "clouds.yaml": "\n        cacert: " + file} {
			request, err := http.NewRequest(http.MethodGet, url+"/_control/"+route+"?user=demo", nil)
			must(t, err)
			request.Header.Set("Authorization", "Bearer key")
			response, err := trusting(t, file).Do(request)
			must(t, err)
			body, err := io.ReadAll(response.Body)
			must(t, errors.Join(err, response.Body.Close()))
			if response.StatusCode != http.StatusOK || strings.Contains(string(body), line) != want {
				t.Errorf("on %s, %s is %s", listen, route, body)
			}
		}
	}
}

func TestGivenCertificate(t *testing.T) {
	certificate, err := selfSign([]string{"127.0.0.1"})
	must(t, err)
	certFile := filepath.Join(t.TempDir(), "cert.pem")
	must(t, saveCertificate(certificate, certFile))
	key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
	must(t, err)
	must(t, os.WriteFile(certFile+".key", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	url, _, err := launch(t, "--tls-cert", certFile, "--tls-key", certFile+".key")
	must(t, err)
	if got := statusOf(t, trusting(t, certFile), url+"/v3"); got != http.StatusOK {
		t.Errorf("got %d", got)
	}
}

func TestLogIsGatheredOnlyUnderLoad(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		writes := make(firstWrite, 2*burstLines)
		w := newBatchWriter(writes)
		for i, period := range []struct{ lines, writes int }{
			{3, 3}, {3 * burstLines, burstLines + 1}, {3 * burstLines, 1}, {3, 1}, {3, 3},
		} {
			for range period.lines {
				_, _ = io.WriteString(w, "line\n")
			}
			time.Sleep(batchPeriod)
			synctest.Wait()
			count, text := len(writes), ""
			for range count {
				text += <-writes
			}
			if lines := strings.Count(text, "\n"); count != period.writes || lines != period.lines {
				t.Errorf("period %d: %d lines in %d writes, want %+v", i, lines, count, period)
			}
		}
	})
}

// The bubble's clock stands still while the server listens, so no batch is written before the exit.
func TestNoLineIsLostOnExit(t *testing.T) { synctest.Test(t, stopUnderLoad) }

func stopUnderLoad(t *testing.T) {
	const requests = 10 * burstLines
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var log bytes.Buffer
	printed, ended := make(firstWrite, 1), make(chan error, 1)
	go func() {
		ended <- serve(ctx, flags{listen: "127.0.0.1:0", dialect: "openstack", fixtures: "starter"}, printed, &log)
	}()
	url, _, _ := strings.Cut(<-printed, "\n")
	conn, err := net.Dial("tcp", strings.TrimPrefix(url, "http://"))
	must(t, err)
	defer conn.Close()
	const request = "HEAD /v3 HTTP/1.1\r\nHost: h\r\n"
	_, err = io.WriteString(conn, strings.Repeat(request+"\r\n", requests-1)+request+"Connection: close\r\n\r\n")
	must(t, err)
	_, err = io.Copy(io.Discard, conn)
	must(t, err)
	stop()
	must(t, <-ended)
	if lines := strings.Count(log.String(), "\n"); lines != requests {
		t.Errorf("%d lines for %d requests", lines, requests)
	}
}
