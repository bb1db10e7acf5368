// Package samplereport builds made-up runs, for the tests of the report formats.
package samplereport

import (
	"crypto/md5"
	"fmt"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Hostile tries to break out of every format that a report is written in.
const Hostile = "</pre></script><img src=x onerror=alert(1)><script>alert(1)</script>]]>\"'`` | \\| [a](http://x.test) $(touch pwned)" +
	"\x1b[2J\x00\x07\r\u009b\u202e\u2066\uffff\xff\n::error::forged\n# forged ##[error]x"

// Run describes a run against a made-up product.
func Run() reports.Run {
	return reports.Run{
		ToolVersion: "1.0.0",
		Target:      reports.Target{URL: "https://id.example.test", Vendor: "Example Cloud", Product: "Gatehouse", ProductVersion: "4.2"},
		Started:     time.Date(2031, 3, 4, 9, 30, 0, 0, time.UTC),
		Seconds:     12.34,
		Command:     "keystone-conformance run --target gatehouse.yaml",
		Settings:    []reports.Setting{{Name: "token lifetime", Value: "1h, as declared"}, {Name: "accounts", Value: "provisioned"}},
		Notes:       []string{"The profiles were detected from the server."},
	}
}

// Requirement makes up the rule that goes with an id.
func Requirement(id reports.RequirementID, level reports.Level) reports.Requirement {
	parts := strings.Split(string(id), ".")
	return reports.Requirement{
		ID: id, Profile: reports.Profile(parts[0]), Operation: parts[1], Level: level,
		Text:     fmt.Sprintf("The %s operation follows the rule on %s.", parts[1], parts[2]),
		Citation: "Example API, section " + parts[1],
		File:     "specs/example/" + parts[1] + ".go", Line: 42,
	}
}

// Result makes up a result with one case of each of the statuses.
func Result(id reports.RequirementID, level reports.Level, statuses ...reports.Status) reports.Result {
	var cases []reports.Case
	for i, status := range statuses {
		cases = append(cases, Case(fmt.Sprint("cell ", i+1), status))
	}
	return reports.NewResult(Requirement(id, level), cases)
}

// Case makes up a login and a validation that ended in the status.
func Case(name string, status reports.Status) reports.Case {
	json := reports.Header{Name: "Content-Type", Value: "application/json"}
	subject := reports.Header{Name: "X-Subject-Token", Value: "<token-1>"}
	reply := reports.Message{Headers: []reports.Header{json, subject}, Body: `{"token":{"methods":["password"],"user":{"id":"9001"}}}`}
	url := Run().Target.URL + "/v3/auth/tokens"
	c := reports.Case{Name: name, Status: status, Seconds: 0.25, Exchanges: []reports.Exchange{{
		Request:  reports.Request{Method: "POST", URL: url, Message: reports.Message{Headers: []reports.Header{json}, Body: `{"password":"<password-1>"}`}},
		Response: &reports.Response{Status: 201, Message: reply},
	}, {
		Note:     "13h passed",
		Request:  reports.Request{Method: "GET", URL: url, Message: reports.Message{Headers: []reports.Header{subject}}},
		Response: &reports.Response{Status: 200, Message: reply},
	}}}
	switch status {
	case reports.Failed, reports.Warned:
		c.Reason, c.Expected, c.Actual = "the status is 200, not 404", "status 404", "status 200"
		c.Violations = []string{"token: expires_at is required", "token.user: name is required"}
		c.Exchanges[1].Culprit = true
	case reports.Error:
		c.Reason = "no reply within 30s"
		c.Exchanges[1].Response, c.Exchanges[1].Error = nil, "timed out"
	case reports.Skipped:
		c.Reason, c.Exchanges = "needs time to pass: give --control-url", nil
	case reports.Unsupported:
		c.Reason, c.Exchanges = "the server has no system scope", nil
	}
	return c
}

// Mixed has a result of every status that a case can have, in two profiles.
func Mixed() []reports.Result {
	warned := Result("openstack-v3.validate.vary", reports.Should, reports.Warned)
	warned.Cases[0].Exchanges[1].Request.URL += "/other" // so that it has a cause of its own
	return []reports.Result{
		Result("openstack-v3.login.password", reports.Must, reports.Passed, reports.Passed),
		Result("openstack-v3.login.system", reports.May, reports.Unsupported),
		Result("openstack-v3.validate.expired", reports.Must, reports.Passed, reports.Failed, reports.Failed),
		warned,
		Result("openstack-v3.revoke.twice", reports.Must, reports.Error),
		Result("hp-v2.login.lease", reports.Must, reports.Skipped),
		Result("hp-v2.login.key", reports.Must, reports.Passed),
	}
}

// Large is a run of 800 requirements and 4,000 checks, which take the statuses in turn, each for a reason of its own.
// Every check has a long reply that no other has.
func Large(statuses ...reports.Status) (results []reports.Result) {
	const catalog = `{"id":"%x","interface":"public","region":"north","url":"https://compute.example.test/v2.1"},`
	for i := range 800 {
		status, cases := statuses[i%len(statuses)], make([]reports.Case, 5)
		for j := range cases {
			c := Case(fmt.Sprint("cell ", j+1), status)
			if status != reports.Passed {
				c.Reason, c.Actual, c.Violations = fmt.Sprintf("fault %d: %s", i, strings.Repeat("long ", 50)), "something else", nil
			}
			if len(c.Exchanges) > 0 {
				endpoint := fmt.Sprintf(catalog, md5.Sum(fmt.Append(nil, i, j)))
				c.Exchanges[0].Response.Body = `{"endpoints":[` + strings.Repeat(endpoint, 20) + `{}]}`
				c.Exchanges[0], c.Exchanges[1] = c.Exchanges[1], c.Exchanges[0]
				c.Exchanges[0].Culprit = false
			}
			cases[j] = c
		}
		requirement := Requirement(reports.RequirementID(fmt.Sprintf("%s.operation-%d.rule-%d", reports.Profiles()[i/200], i/20, i)), reports.Must)
		requirement.Feature = reports.Feature(fmt.Sprint("optional-feature-", i%12))
		results = append(results, reports.NewResult(requirement, cases))
	}
	return results
}

// Poisoned has Hostile in every field that a server or an operator can fill.
func Poisoned() *reports.Report {
	h := Hostile
	message := reports.Message{Headers: []reports.Header{{Name: h, Value: h}}, Body: h, OmittedBytes: 7}
	request := reports.Request{Method: "POST", URL: "https://id.example.test/" + h, Message: message}
	var results []reports.Result
	for _, status := range []reports.Status{reports.Failed, reports.Error, reports.Warned, reports.Skipped, reports.Unsupported} {
		results = append(results, reports.NewResult(Requirement("hp-v2.login."+reports.RequirementID(status), reports.Must), []reports.Case{{
			Name: h, Status: status, Reason: h, Expected: h, Actual: h, Violations: []string{h},
			Exchanges: []reports.Exchange{{Note: h, Request: request, Error: h}, {Note: h, Request: request, Response: &reports.Response{Status: 999, Message: message}}},
		}}))
	}
	return reports.New(reports.Run{
		ToolVersion: h, Target: reports.Target{URL: h, Description: h, Vendor: h, Product: h, ProductVersion: h}, Started: Run().Started,
		Command: h, Settings: []reports.Setting{{Name: h, Value: h}}, Notes: []string{h}, Unfinished: h, ContainerLog: h,
	}, results, nil)
}
