// Package reports holds the result model of a run, derives verdicts from it, and writes it in each format.
package reports

// Profile names one of the documents that a server can be judged against.
type Profile string

// The profiles, in the order that reports show them.
const (
	OpenStackV3 Profile = "openstack-v3"
	OpenStackV2 Profile = "openstack-v2"
	HPV2        Profile = "hp-v2"
	HPV3        Profile = "hp-v3"
)

// Profiles lists every profile.
func Profiles() []Profile { return []Profile{OpenStackV3, OpenStackV2, HPV2, HPV3} }

// RequirementID is the permanent name of a requirement: its profile, operation and rule, joined by dots.
type RequirementID string

// Level says how binding a requirement is.
type Level string

// A broken MUST fails and a broken SHOULD warns. A MAY is unsupported when absent and fails when wrong.
const (
	Must   Level = "MUST"
	Should Level = "SHOULD"
	May    Level = "MAY"
)

// Status is what became of a requirement, or of one of its cases.
type Status string

// The statuses.
const (
	Passed      Status = "passed"
	Failed      Status = "failed"
	Warned      Status = "warned"
	Unsupported Status = "unsupported"
	Skipped     Status = "skipped"
	Known       Status = "known"
	Error       Status = "error"
)

// Need is something that a requirement needs from the target before it can be checked.
type Need string

// Feature is an optional part of an API, which a server may lack and still conform.
type Feature string

// Requirement is one rule of a profile.
type Requirement struct {
	ID        RequirementID `json:"id"`
	Profile   Profile       `json:"profile"`
	Operation string        `json:"operation"`
	Level     Level         `json:"level"`
	Text      string        `json:"text"`
	Citation  string        `json:"citation"`
	Needs     []Need        `json:"needs,omitempty"`
	Feature   Feature       `json:"feature,omitempty"`
	// RequiredIfOffered marks a MAY that, like a MUST, leaves its profile incomplete when it is skipped.
	RequiredIfOffered bool `json:"required_if_offered,omitempty"`
	// File and Line locate the requirement's spec. File is relative to the repository.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// Impact says what harm a failure does, which decides how early a report shows it. It is empty for lesser faults.
type Impact string

const (
	// ImpactAccess is that of a failure which lets a stranger in.
	ImpactAccess Impact = "access"
	// ImpactClients is that of a failure which breaks clients.
	ImpactClients Impact = "clients"
)

// Case is the outcome of one check: a requirement in one cell of its table. Its text holds no secrets.
type Case struct {
	// Name tells the cells of a table apart, as in "HEAD, XML". It is empty when there is no table.
	Name   string `json:"name,omitempty"`
	Status Status `json:"status"`
	// Reason says in one line why the case did not pass.
	Reason   string `json:"reason,omitempty"`
	Expected string `json:"expected,omitempty"`
	Actual   string `json:"actual,omitempty"`
	Impact   Impact `json:"impact,omitempty"`
	// BlockedBy names the requirement whose failure stopped a skipped case.
	BlockedBy RequirementID `json:"blocked_by,omitempty"`
	// Feature is the optional feature whose absence made the case unsupported, or that the case went on to use.
	Feature Feature `json:"feature,omitempty"`
	// Violations lists every way in which a body broke its schema.
	Violations []string   `json:"violations,omitempty"`
	Seconds    float64    `json:"seconds"`
	Exchanges  []Exchange `json:"exchanges,omitempty"`
}

// Exchange is one request and its reply. Each secret is replaced by an alias, such as <token-3> or <password-1>,
// that stands for the same value throughout a run.
type Exchange struct {
	// Note says what the suite did to the target just before this request, as in "13h passed".
	Note string `json:"note,omitempty"`
	// Culprit marks the exchange that the case's failure is about.
	Culprit bool    `json:"culprit,omitempty"`
	Request Request `json:"request"`
	// Response is nil when none arrived, and Error then says why.
	Response *Response `json:"response,omitempty"`
	Error    string    `json:"error,omitempty"`
}

// Request is an HTTP request as it was sent.
type Request struct {
	Method string `json:"method"`
	URL    string `json:"url"`
	Message
}

// Response is an HTTP reply as it was received.
type Response struct {
	Status int `json:"status"`
	Message
}

// Message is what requests and replies have in common. Body is valid UTF-8, and may hold control characters.
type Message struct {
	Headers []Header `json:"headers,omitempty"`
	Body    string   `json:"body,omitempty"`
	// OmittedBytes counts what was cut from the end of a long body.
	OmittedBytes int `json:"omitted_bytes,omitempty"`
}

// Header is one header line.
type Header struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}
