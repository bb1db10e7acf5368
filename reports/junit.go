package reports

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

type junitTotals struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Time     string `xml:"time,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitTotals
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitTotals
	Timestamp  string          `xml:"timestamp,attr"`
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitCase struct {
	Name      string     `xml:"name,attr"`
	Classname string     `xml:"classname,attr"`
	File      string     `xml:"file,attr,omitempty"`
	Line      int        `xml:"line,attr,omitempty"`
	Time      string     `xml:"time,attr"`
	Failure   *junitNote `xml:"failure"`
	Error     *junitNote `xml:"error"`
	Skipped   *junitNote `xml:"skipped"`
	Output    string     `xml:"system-out,omitempty"`
	seconds   float64
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Detail  string `xml:",chardata"`
}

// WriteJUnit writes junit.xml: a suite for each profile, and a test for each requirement, named by its id.
func (r *Report) WriteJUnit(w io.Writer) error {
	var file junitSuites
	var all []junitCase
	add := func(name string, verdict Verdict, features Features, cases []junitCase) {
		properties := []junitProperty{{"verdict", string(verdict)}, {"target", plaintext.Line(r.Target.location())}}
		for _, list := range features.lists() {
			properties = append(properties, junitProperty{"features " + list.Label, list.Names})
		}
		all = append(all, cases...)
		file.Suites = append(file.Suites, junitSuite{
			junitTotals: total(name, cases),
			Timestamp:   r.Started.Format("2006-01-02T15:04:05"),
			Properties:  properties,
			Cases:       cases,
		})
	}
	for _, profile := range r.Profiles {
		add(string(profile.Profile), profile.Verdict, profile.Features, transform(r.of(profile.Profile), Result.junit))
	}
	if cases := r.junitRunCases(); len(cases) > 0 {
		add("run", r.Verdict, Features{}, cases)
	}
	file.junitTotals = total(toolName, all)
	encoded, err := xml.MarshalIndent(file, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, encoded)
	return err
}

func (r Result) junit() junitCase {
	test := junitCase{Name: string(r.ID), Classname: string(r.Profile), File: r.File, Line: r.Line}
	for _, c := range r.Cases {
		test.seconds += c.Seconds
	}
	test.Time = junitTime(test.seconds)
	reason := plaintext.Line(r.Reason)
	switch r.Status {
	case Passed:
	case Failed:
		test.Failure = &junitNote{reason, r.explain(brief)}
	case Error:
		test.Error = &junitNote{reason, r.explain(brief)}
	case Warned:
		test.Output = "warned: " + reason + "\n" + r.explain(brief)
	default:
		test.Skipped = &junitNote{Message: string(r.Status) + ": " + reason}
	}
	return test
}

// junitRunCases keeps the file from looking green when the run fails for a reason that no requirement shows.
func (r *Report) junitRunCases() (cases []junitCase) {
	add := func(name string, failure, err *junitNote) {
		cases = append(cases, junitCase{Name: name, Classname: "run", Time: junitTime(0), Failure: failure, Error: err})
	}
	if stale := r.staleEntries(); len(stale) > 0 {
		add("run.known-failures", &junitNote{staleHeading, plaintext.Block(strings.Join(stale, "\n"))}, nil)
	}
	status, reason := r.outcome()
	note := &junitNote{plaintext.Line(reason), plaintext.Line(reason) + "\n" + r.explainVerdicts()}
	shown := len(cases) > 0 || len(r.with(Failed, Error)) > 0
	switch {
	case r.Unfinished != "" || (status == exitCannotRun && !shown):
		add("run.finished", nil, note)
	case status == exitFailed && !shown:
		add("run.strict", note, nil)
	}
	return cases
}

// explainVerdicts says why each profile is not conformant, and names the requirements that are to blame.
func (r *Report) explainVerdicts() string {
	var out strings.Builder
	for _, p := range filter(r.Profiles, func(p ProfileVerdict) bool { return p.Verdict != Conformant }) {
		fmt.Fprintf(&out, "%s is %s: %s\n", p.Profile, p.Verdict, p.Reason)
		for _, result := range r.of(p.Profile) {
			if result.Status == Known || r.gapIn(result) != noGap {
				reason := result.Reason
				if skipped := slices.IndexFunc(result.Cases, func(c Case) bool { return c.Status == Skipped }); result.Status == Warned && skipped >= 0 {
					reason = result.Cases[skipped].Reason
				}
				fmt.Fprintf(&out, "  %s: %s\n", result.ID, plaintext.Line(reason))
			}
		}
	}
	return out.String()
}

func total(name string, cases []junitCase) junitTotals {
	totals := junitTotals{Name: name, Tests: len(cases)}
	var seconds float64
	for _, c := range cases {
		seconds += c.seconds
		switch {
		case c.Failure != nil:
			totals.Failures++
		case c.Error != nil:
			totals.Errors++
		case c.Skipped != nil:
			totals.Skipped++
		}
	}
	totals.Time = junitTime(seconds)
	return totals
}

func junitTime(seconds float64) string { return fmt.Sprintf("%.3f", seconds) }
