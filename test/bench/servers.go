package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// The size of the large world.
const (
	manyUsers  = 100_000
	manyTokens = 1_000_000
)

// Each server has a process of its own, so that none pays for another's garbage.
const (
	bareRole    = "bare"
	replayRole  = "replay"
	starterRole = "starter"
	largeRole   = "large"
)

// process is a running server. Its standard output has the URL, and for the large world a token of each user.
type process struct {
	command *exec.Cmd
	output  *bufio.Scanner
	address string
}

func startRole(role string) (*process, error) { return startRoleWith(role, nil) }

// startRoleWith gives the server an input, which must fit in a pipe's buffer.
func startRoleWith(role string, input []byte) (*process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	command := exec.Command(self, "-serve", role)
	command.Stderr = os.Stderr
	stdin, err := command.StdinPipe() // it closes when this process ends, and the server follows
	if err != nil {
		return nil, err
	}
	if _, err := stdin.Write(input); err != nil {
		return nil, err
	}
	return start(command)
}

func start(command *exec.Cmd) (*process, error) {
	stdout, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &process{command: command, output: bufio.NewScanner(stdout)}
	if !p.output.Scan() {
		p.stop()
		return nil, fmt.Errorf("%s did not start", command)
	}
	p.address = strings.TrimPrefix(p.output.Text(), "http://")
	return p, nil
}

func (p *process) stop() {
	_ = p.command.Process.Kill() // it may have gone already
	_ = p.command.Wait()         // which reports the kill
}

func (p *process) token(user string) (string, error) {
	response, err := http.Post("http://"+p.address+"/_control/tokens", "", strings.NewReader(`{"user":"`+user+`"}`))
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	var body struct{ Token string }
	err = json.NewDecoder(response.Body).Decode(&body)
	return body.Token, err
}

// starterTokens returns a token of the starter world's admin, and one for it to validate.
func (p *process) starterTokens() (caller, subject string, err error) {
	caller, callerErr := p.token("admin")
	subject, subjectErr := p.token("demo")
	return caller, subject, errors.Join(callerErr, subjectErr)
}

func serve(role string) error {
	switch role {
	case bareRole:
		fmt.Println(httptest.NewServer(bareHandler()).URL)
	case replayRole:
		handler, err := replayHandler(bufio.NewReader(os.Stdin))
		if err != nil {
			return err
		}
		fmt.Println(httptest.NewServer(handler).URL)
	case starterRole:
		server, err := fakeserver.Listen("127.0.0.1:0")
		if err != nil {
			return err
		}
		fmt.Println(server.URL)
	case largeRole:
		if err := serveLarge(); err != nil {
			return err
		}
	default:
		return fmt.Errorf("unknown server %q", role)
	}
	_, err := io.Copy(io.Discard, os.Stdin)
	return err
}

func bareHandler() http.Handler {
	body := bytes.Repeat([]byte("x"), 1200)
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(body) // the client reports what does not arrive
	})
}

// replayHandler reads an HTTP reply, and answers every request with its status, headers and body.
func replayHandler(reply *bufio.Reader) (http.Handler, error) {
	response, err := http.ReadResponse(reply, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	status, header := response.StatusCode, response.Header
	body, err := io.ReadAll(response.Body)
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		maps.Copy(w.Header(), header)
		w.WriteHeader(status)
		_, _ = w.Write(body) // the client reports what does not arrive
	}), err
}

func serveLarge() error {
	server, err := fakeserver.Listen("127.0.0.1:0", fakeserver.WithWorld(worldOf(manyUsers)))
	if err != nil {
		return err
	}
	sample, err := issueTokens(server.Fake, manyUsers, manyTokens)
	if err != nil {
		return err
	}
	_, err = fmt.Print(server.URL, "\n", strings.Join(sample, "\n"), "\n")
	return err
}

func userName(i int) string { return fmt.Sprintf("user-%06d", i) }

// worldOf returns the starter world with more users, each a member of a project of its own.
func worldOf(users int) *fixtures.World {
	world := fixtures.Starter()
	for i := range users {
		name := userName(i)
		world.Projects = append(world.Projects, fixtures.Project{Name: name})
		world.Users = append(world.Users, fixtures.User{
			Name: name, Password: fixtures.Secret(name), Roles: []fixtures.Grant{{Role: "member", Project: fixtures.ID(name)}},
		})
	}
	return world
}

// issueTokens spreads tokens over the users of worldOf, and returns the last of each.
func issueTokens(fake *fakeserver.Fake, users, tokens int) (latest []string, err error) {
	latest = make([]string, users)
	for i := range tokens {
		if latest[i%users], err = fake.Token(userName(i%users), ""); err != nil {
			return nil, err
		}
	}
	return latest, nil
}
