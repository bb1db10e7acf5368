package v2

import "github.com/keystone-conformance/keystone-conformance/specs/internal/check"

// Formats are the format that a request is written in, and the one that it asks for.
type Formats struct{ Request, Reply check.Format }

// The tables that a rule is multiplied by wherever its document supports XML.
var (
	JSON = Formats{check.JSON, check.JSON}
	XML  = Formats{check.XML, check.XML}

	// BothFormats is for a request without a body.
	BothFormats = []Formats{JSON, XML}
	// AllFormats adds the mixed pairs.
	AllFormats = []Formats{JSON, XML, {check.XML, check.JSON}, {check.JSON, check.XML}}
)

func (f Formats) String() string {
	if f.Request == f.Reply {
		return f.Request.String()
	}
	return f.Request.String() + " request with " + f.Reply.String() + " reply"
}

// UsesXML reports whether either side is XML.
func (f Formats) UsesXML() bool { return f != JSON }

// Send gives a request a body, and asks for the reply's format.
func (f Formats) Send(request check.Request, body string) check.Request {
	return request.Sending(f.Request, body).Accepting(f.Reply)
}
