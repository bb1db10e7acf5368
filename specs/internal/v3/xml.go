package v3

import (
	"encoding/xml"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Namespace is that of HP's XML logins.
const Namespace = "http://docs.openstack.org/identity/api/v3.0"

// unusedPrefixes are declared by every request example.
var unusedPrefixes = []xml.Attr{
	{Name: xml.Name{Local: "xmlns:ns2"}, Value: "http://www.w3.org/2005/Atom"},
	{Name: xml.Name{Local: "xmlns:ns3"}, Value: "http://docs.openstack.org/common/api/v1.0"},
}

type xmlLogin struct {
	XMLName   xml.Name
	Unused    []xml.Attr   `xml:",any,attr"`
	Methods   []string     `xml:"identity>methods"`
	User      *Credentials `xml:"identity>password>user"`
	AccessKey *AccessKey   `xml:"identity>password>accessKey"`
	Token     *Ref         `xml:"identity>token"`
	Scope     *Scope       `xml:"scope"`
}

// Body spells the request's body. HP's XML has an access key under the password method, unlike its JSON.
func (l Login) Body(format check.Format) string {
	if format == check.JSON {
		return l.JSON()
	}
	body := xmlLogin{
		XMLName: xml.Name{Space: Namespace, Local: "auth"}, Unused: unusedPrefixes,
		Methods: l.Identity.Methods, AccessKey: l.Identity.AccessKey, Token: l.Identity.Token, Scope: l.Scope,
	}
	if l.Identity.Password != nil {
		body.User = &l.Identity.Password.User
	}
	if body.AccessKey != nil {
		body.Methods = []string{"password"}
	}
	text, err := xml.Marshal(body)
	if err != nil {
		panic(err) // only a fault in the suite leads here, and the case ends as an error
	}
	return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + string(text)
}
