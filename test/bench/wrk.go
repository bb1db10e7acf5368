package main

import (
	"bytes"
	"fmt"
	"math"
	"net/http"
	"net/http/httputil"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// underWrk compares the command, logging to a file, with a bare server that sends a copy of the command's reply.
func underWrk(s settings) ([]row, error) {
	if _, err := exec.LookPath("wrk"); err != nil {
		return nil, fmt.Errorf("%w; install Debian's package wrk", err)
	}
	fake, err := startCommand(s)
	if err != nil {
		return nil, err
	}
	defer fake.stop()
	caller, subject, err := fake.starterTokens()
	if err != nil {
		return nil, err
	}
	var rows []row
	for _, c := range []struct {
		figure, target string
		request        wrkRequest
	}{
		{"Validating", "0.8, aim 0.9", wrkRequest{http.MethodGet, map[string]string{"X-Auth-Token": caller, "X-Subject-Token": subject}, ""}},
		{"Issuing", "0.65, aim 0.8", wrkRequest{http.MethodPost, map[string]string{"Content-Type": "application/json"}, loginBody("demo")}},
	} {
		result, err := c.request.againstReplay(s, fake)
		if err != nil {
			return nil, err
		}
		rows = append(rows, result.row(c.figure+" under wrk -t1 -c8, against bare net/http sending the same reply", "%.0f/s", c.target))
	}
	return rows, nil
}

// wrkRequest is a request to /v3/auth/tokens.
type wrkRequest struct {
	method string
	header map[string]string
	body   string
}

func tokensURL(address string) string { return "http://" + address + "/v3/auth/tokens" }

func (r wrkRequest) againstReplay(s settings, fake *process) (comparison, error) {
	reply, err := r.reply(fake.address)
	if err != nil {
		return comparison{}, err
	}
	bare, err := startRoleWith(replayRole, reply)
	if err != nil {
		return comparison{}, err
	}
	defer bare.stop()
	return compare(s.rounds, r.rate(s, fake.address), r.rate(s, bare.address))
}

// reply sends the request once, and returns the reply with its status line and headers.
func (r wrkRequest) reply(address string) ([]byte, error) {
	request, err := http.NewRequest(r.method, tokensURL(address), strings.NewReader(r.body))
	if err != nil {
		return nil, err
	}
	for name, value := range r.header {
		request.Header.Set(name, value)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return httputil.DumpResponse(response, true)
}

// script only sets fields. With a request function, wrk would spend time in Lua on each request and flatter the ratio.
func (r wrkRequest) script() []byte {
	script := fmt.Appendf(nil, "wrk.method = %q\n", r.method)
	for name, value := range r.header {
		script = fmt.Appendf(script, "wrk.headers[%q] = %q\n", name, value)
	}
	if r.body != "" {
		script = fmt.Appendf(script, "wrk.body = %q\n", r.body)
	}
	return script
}

// rate returns a measurement of the replies per second. wrk runs for whole seconds only.
func (r wrkRequest) rate(s settings, address string) func() (float64, error) {
	script, duration := filepath.Join(s.dir, "request.lua"), fmt.Sprintf("-d%.0fs", math.Ceil(s.round.Seconds()))
	return func() (float64, error) {
		if err := os.WriteFile(script, r.script(), 0o600); err != nil {
			return 0, err
		}
		output, err := exec.Command("wrk", "-t1", "-c8", duration, "-s", script, tokensURL(address)).CombinedOutput()
		if err != nil {
			return 0, fmt.Errorf("wrk: %w\n%s", err, output)
		}
		return readRate(output)
	}
}

var ratePattern = regexp.MustCompile(`Requests/sec: +([\d.]+)`)

// readRate refuses a run with a failed request. wrk would count it, and a refusal is quicker than a login.
func readRate(output []byte) (float64, error) {
	rate := ratePattern.FindSubmatch(output)
	if rate == nil || bytes.Contains(output, []byte("Non-2xx")) || bytes.Contains(output, []byte("Socket errors")) {
		return 0, fmt.Errorf("not all of wrk's requests succeeded:\n%s", output)
	}
	return strconv.ParseFloat(string(rate[1]), 64)
}
