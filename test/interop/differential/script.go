// Package differential sends the same requests to the fake and to a real Keystone, and compares the answers.
//
// The requests are scripts, one request to a line:
//
//	CALLER METHOD PATH [Header:value]... [BODY] => STATUS [NAME[=json.path]]... [~DIFFERENCE]
//
// CALLER names the token to send, or is "-". STATUS is Keystone's, or "?" in a generated line. A NAME remembers the
// new token, the new entity's id or the value at a path, which later lines write as @NAME; a name that holds nothing
// stands for itself. @# is a number that no other line has. A line with a DIFFERENCE, which docs/admin-api.md must
// list, gives both statuses: 200/501 is Keystone's and then the fake's.
//
// A login that is refused with a receipt remembers the receipt. @passcode is the present TOTP passcode of the seed
// @seed, and @stalePasscode that of two minutes ago.
//
// @soon is a time some seconds after its first use, and a line "wait" holds the next one back until then.
//
// Headers that start with Oidc- are the claims of a federated login. Keystone reads them as they are, as if from the
// module that guards it. For the fake they become an account at its OpenID provider, and that account's bearer token.
//
// A header OAuth:CONSUMER,SECRET[,TOKEN,SECRET[,VERIFIER]] becomes an OAuth1 signature.
//
// A line that starts with "*" is followed by every mutation of its body. Three requests have a short form:
//
//	login USER PASSWORD [SCOPE]
//	rescope TOKEN [SCOPE]
//	validate TOKEN
package differential

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// step is one request, with @names still in it.
type step struct {
	source               string // file and line
	caller, method, path string
	headers              map[string]string
	body                 string

	// A status is zero where the script does not say.
	realStatus, fakeStatus int
	bindings               []binding
	difference             string
	// tolerated is the DIFFERENCE of a line with "*", which applies to some of its mutations and not to the line.
	tolerated string
	// waits holds the request back until @soon has passed.
	waits bool
}

// binding remembers a value of the answer under a name.
type binding struct{ name, path string }

func (s step) String() string {
	return fmt.Sprintf("%s: %s %s %s %v %.600s", s.source, s.caller, s.method, s.path, s.headers, s.body)
}

var (
	requestPattern = regexp.MustCompile(`^(\S+) ([A-Z]+) (/\S*)((?: [A-Z][\w-]*:\S*)*) ?(.*)$`)
	outcomePattern = regexp.MustCompile(`^(?:\?|(\d{3})(?:/(\d{3}))?)((?: \w\S*)*)(?: ~(\S+))?$`)
)

func parseScript(name, text string) ([]step, error) {
	var steps []step
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if line == "" || line[0] == '#' || line == "wait" {
			continue
		}
		source := fmt.Sprintf("%s:%d", name, i+1)
		line, mutate := strings.CutPrefix(line, "* ")
		parsed, ok := parseStep(source, line)
		if !ok {
			return nil, fmt.Errorf("%s: want CALLER METHOD PATH [BODY] => STATUS, got %q", source, line)
		}
		parsed.waits = i > 0 && lines[i-1] == "wait"
		if !mutate {
			steps = append(steps, parsed)
			continue
		}
		parsed.tolerated, parsed.difference = parsed.difference, ""
		mutants, err := parsed.mutants()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", source, err)
		}
		steps = append(append(steps, parsed), mutants...)
	}
	return steps, nil
}

func parseStep(source, line string) (step, bool) {
	left, right, _ := strings.Cut(line, " => ")
	request, outcome := requestPattern.FindStringSubmatch(longForm(left)), outcomePattern.FindStringSubmatch(right)
	if request == nil || outcome == nil {
		return step{}, false
	}
	s := step{
		source: source, caller: request[1], method: request[2], path: request[3], body: request[5],
		headers: map[string]string{}, difference: outcome[4],
	}
	for header := range strings.FieldsSeq(request[4]) {
		name, value, _ := strings.Cut(header, ":")
		s.headers[name] = value
	}
	s.realStatus, _ = strconv.Atoi(outcome[1])
	s.fakeStatus = s.realStatus
	if outcome[2] != "" {
		s.fakeStatus, _ = strconv.Atoi(outcome[2])
	}
	for field := range strings.FieldsSeq(outcome[3]) {
		name, path, _ := strings.Cut(field, "=")
		s.bindings = append(s.bindings, binding{name, path})
	}
	return s, true
}

func longForm(request string) string {
	verb, rest, _ := strings.Cut(request, " ")
	subject, rest, _ := strings.Cut(rest, " ")
	switch verb {
	case "login":
		password, scope, _ := strings.Cut(rest, " ")
		return loginRequest("password", fmt.Sprintf(`{"user":{"id":%q,"password":%q}}`, subject, password), scope)
	case "rescope":
		return loginRequest("token", fmt.Sprintf(`{"id":%q}`, subject), rest)
	case "validate":
		return "admin GET /v3/auth/tokens X-Subject-Token:" + subject
	}
	return request
}

func loginRequest(method, proof, scope string) string {
	if scope != "" {
		scope = `,"scope":` + scope
	}
	return fmt.Sprintf(`- POST /v3/auth/tokens {"auth":{"identity":{"methods":[%[1]q],%[1]q:%s}%s}}`, method, proof, scope)
}
