// Package v2 is what the APIs of the v2.0 era share: JSON and XML, named faults, the login request and its reply.
package v2

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/xmlbody"
)

// Namespace is that of v2.0 documents.
const Namespace = "http://docs.openstack.org/identity/api/v2.0"

const xmlType = "application/xml"

// Document is a reply in both formats.
type Document struct {
	Namespace, Root string
	// Body is the content of the XML root. In JSON it is the value of the one key, Root, unless JSON is set.
	Body, JSON any
}

// Send replies in the format that the client asked for.
func (d Document) Send(x *web.Exchange, status int) error {
	if !WantsXML(x) {
		return d.SendJSON(x, status)
	}
	body := bytes.NewBufferString(xml.Header)
	root := xml.StartElement{Name: xml.Name{Space: d.Namespace, Local: d.Root}}
	if err := xml.NewEncoder(body).EncodeElement(d.Body, root); err != nil {
		return err
	}
	return x.Send(status, xmlType, body.Bytes())
}

// SendJSON replies in JSON, whatever the client asked for.
func (d Document) SendJSON(x *web.Exchange, status int) error {
	if d.JSON != nil {
		return x.JSON(status, d.JSON)
	}
	return x.JSON(status, map[string]any{d.Root: d.Body})
}

// WantsXML reports whether Send would write XML.
func WantsXML(x *web.Exchange) bool { return prefersXML(x.Request.Header.Values("Accept")) }

// prefersXML reports whether Accept ranks XML above JSON. A type that is named beats a wildcard of the same quality.
func prefersXML(accept []string) bool {
	ofXML, ofJSON, ofAny := 0.0, -1.0, 0.0
	for item := range strings.SplitSeq(strings.Join(accept, ","), ",") {
		mediaType, parameters, _ := mime.ParseMediaType(item)
		quality, err := strconv.ParseFloat(parameters["q"], 64)
		if err != nil {
			quality = 1
		}
		switch {
		case isXML(mediaType):
			ofXML = max(ofXML, quality)
		case isJSON(mediaType):
			ofJSON = max(ofJSON, quality)
		case mediaType == "*/*" || mediaType == "application/*":
			ofAny = max(ofAny, quality)
		}
	}
	if ofJSON < 0 {
		return ofXML > 0 && ofXML >= ofAny
	}
	return ofXML > ofJSON
}

const vendorPrefix = "application/vnd.openstack.identity"

func isXML(mediaType string) bool { return mediaType == "text/xml" || isFormat(mediaType, "xml") }

func isJSON(mediaType string) bool { return isFormat(mediaType, "json") }

func isFormat(mediaType, format string) bool {
	return mediaType == "application/"+format ||
		strings.HasPrefix(mediaType, vendorPrefix) && strings.HasSuffix(mediaType, "+"+format)
}

// Read returns a request's body, JSON or XML. A null counts as absent, since clients write unset fields that way.
func Read(x *web.Exchange, vocabulary xmlbody.Vocabulary) (web.Object, error) {
	body, err := readObject(x, vocabulary)
	return body.IgnoringNulls(), err
}

func readObject(x *web.Exchange, vocabulary xmlbody.Vocabulary) (web.Object, error) {
	if !isXML(x.MediaType()) {
		return x.ReadObject()
	}
	body, err := x.Body()
	if err != nil {
		return web.Object{}, err
	}
	_, parameters, _ := mime.ParseMediaType(x.Request.Header.Get("Content-Type"))
	fields, err := vocabulary.Decode(body, parameters["charset"])
	if err != nil {
		return web.Object{}, web.Errorf(http.StatusBadRequest, "Cannot read the request body: %v.", err)
	}
	asJSON, _ := json.Marshal(fields) // maps, lists and strings always encode
	return x.ParseObject(asJSON)
}
