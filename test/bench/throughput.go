package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
)

// These bounds are lower than those under wrk, since the baseline here sends fewer headers.
const (
	validateTarget = "0.7, aim 0.9"
	issueTarget    = "0.5, aim 0.8"
)

// workload is a server with the requests to send it.
type workload struct{ validate, login load }

func starterWorkload(p *process) (workload, error) {
	caller, subject, err := p.starterTokens()
	return workload{
		validate: load{p.address, [][]byte{validateRequest(caller, subject)}},
		login:    load{p.address, [][]byte{loginRequest("demo")}},
	}, err
}

// throughput compares the fake with bare net/http: as a library, and as the command that logs to a file.
func throughput(s settings) ([]row, error) {
	bare, err := startRole(bareRole)
	if err != nil {
		return nil, err
	}
	defer bare.stop()
	library, err := startRole(starterRole)
	if err != nil {
		return nil, err
	}
	defer library.stop()
	rows, err := againstBare(s, library, bare, "")
	if err != nil {
		return nil, err
	}

	command, err := startCommand(s)
	if err != nil {
		return nil, err
	}
	defer command.stop()
	logged, err := againstBare(s, command, bare, ", fake-keystone with its log")
	return append(rows, logged...), err
}

func startCommand(s settings) (*process, error) {
	log, err := os.Create(filepath.Join(s.dir, "log"))
	if err != nil {
		return nil, err
	}
	defer log.Close()
	command := exec.Command(s.command, "--listen", "127.0.0.1:0")
	command.Stderr = log
	return start(command)
}

func againstBare(s settings, fake, bare *process, suffix string) ([]row, error) {
	w, err := starterWorkload(fake)
	if err != nil {
		return nil, err
	}
	validate, validateErr := compare(s.rounds, w.validate.rate(s.round), load{bare.address, w.validate.requests}.rate(s.round))
	login, loginErr := compare(s.rounds, w.login.rate(s.round), load{bare.address, w.login.requests}.rate(s.round))
	return []row{
		validate.row("Validating, against bare net/http"+suffix, "%.0f/s", validateTarget),
		login.row("Issuing, against bare net/http"+suffix, "%.0f/s", issueTarget),
	}, errors.Join(validateErr, loginErr)
}

// scale compares the large world with the starter world. Each request picks one of all the users.
func scale(s settings) ([]row, error) {
	starter, err := startRole(starterRole)
	if err != nil {
		return nil, err
	}
	defer starter.stop()
	large, err := startRole(largeRole)
	if err != nil {
		return nil, err
	}
	defer large.stop()
	few, fewErr := starterWorkload(starter)
	many, manyErr := largeWorkload(large)
	if err := errors.Join(fewErr, manyErr); err != nil {
		return nil, err
	}
	validate, validateErr := compare(s.rounds, many.validate.cost(s), few.validate.cost(s))
	login, loginErr := compare(s.rounds, many.login.cost(s), few.login.cost(s))
	const world = " with 100,000 users and 1,000,000 tokens, against the starter world"
	return []row{
		validate.row("Validating"+world, "%.1f µs", "within 1.5"),
		login.row("Issuing"+world, "%.1f µs", "within 1.5"),
	}, errors.Join(validateErr, loginErr)
}

func largeWorkload(p *process) (workload, error) {
	w := workload{load{address: p.address}, load{address: p.address}}
	caller, err := p.token("admin")
	for i := 0; i < manyUsers && p.output.Scan(); i++ {
		w.validate.requests = append(w.validate.requests, validateRequest(caller, p.output.Text()))
		w.login.requests = append(w.login.requests, loginRequest(userName(i)))
	}
	if err == nil && len(w.login.requests) < manyUsers {
		err = errors.New("the large server stopped before it had listed its tokens")
	}
	return w, err
}

// cost returns a measurement of the microseconds per reply.
func (l load) cost(s settings) func() (float64, error) {
	return func() (float64, error) {
		rate, err := l.rate(s.round)()
		return 1e6 / rate, err
	}
}
