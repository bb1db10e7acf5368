package raw

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/valyala/fastjson"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxDepth is far more than any documented body needs.
const maxDepth = 64

var parsers fastjson.ParserPool

// ParseJSON reads the first value of a JSON body. The result is absent if the body is not JSON.
func ParseJSON(body []byte) Node {
	if !json.Valid(body) { // which is stricter than fastjson
		var first json.RawMessage
		if json.NewDecoder(bytes.NewReader(body)).Decode(&first) != nil {
			return Node{}
		}
		body = first
	}
	parser := parsers.Get()
	defer parsers.Put(parser)
	value, err := parser.ParseBytes(body)
	if err != nil {
		return Node{}
	}
	return fromJSON(value, 0)
}

func fromJSON(value *fastjson.Value, depth int) Node {
	if depth > maxDepth {
		return Node{}
	}
	switch value.Type() {
	case fastjson.TypeNull:
		return Node{kind: null}
	case fastjson.TypeString:
		return Node{kind: text, text: string(value.GetStringBytes())}
	case fastjson.TypeArray:
		node := Node{kind: list, items: slices.Grow([]Node(nil), len(value.GetArray()))}
		for _, item := range value.GetArray() {
			node.items = append(node.items, fromJSON(item, depth+1))
		}
		return node
	case fastjson.TypeObject:
		return Node{kind: object, members: membersOf(value.GetObject(), depth+1)}
	default:
		return Node{kind: literal, text: value.String()}
	}
}

// membersOf sorts by name. Of a repeated key it keeps the last, as clients do.
func membersOf(object *fastjson.Object, depth int) []Member {
	members := slices.Grow([]Member(nil), object.Len())
	object.Visit(func(name []byte, value *fastjson.Value) {
		members = append(members, Member{string(name), fromJSON(value, depth)})
	})
	slices.Reverse(members)
	slices.SortStableFunc(members, func(a, b Member) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(members, func(a, b Member) bool { return a.Name == b.Name })
}

// ParseXML reads an XML body as an object whose one member is the root element, so that a path serves both
// formats. The result is absent if the body is not XML. A vendor's extensions are left out, and other mistakes of
// namespace are left to the XSDs.
func ParseXML(body []byte) Node {
	body, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), body)
	if err != nil {
		return Node{}
	}
	decoder := xml.NewDecoder(bytes.NewReader(body))
	decoder.CharsetReader = decodeCharset
	document, err := readContent(decoder, xml.StartElement{}, 0)
	if !errors.Is(err, io.EOF) || len(document.members) == 0 {
		return Node{}
	}
	return document
}

func decodeCharset(label string, input io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(label), "utf-16") {
		return input, nil // already decoded, by its byte-order mark
	}
	encoding, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(input), nil
}

// documentedNamespaces are those whose elements the documents nest in one another.
var documentedNamespaces = []string{
	"http://docs.openstack.org/identity/api/v2.0", "http://docs.openstack.org/identity/api/v3.0",
	"http://docs.openstack.org/common/api/v1.0", "http://www.w3.org/2005/Atom",
}

// isExtension tells a vendor's element, whose local name may be one of the API's.
func isExtension(namespace, parents string) bool {
	return namespace != parents && namespace != "" && parents != "" && !slices.Contains(documentedNamespaces, namespace)
}

// readContent reads up to the end of an element, or of the document.
func readContent(decoder *xml.Decoder, element xml.StartElement, depth int) (Node, error) {
	if depth > maxDepth {
		return Node{}, errors.New("nested too deeply")
	}
	node := Node{kind: object}
	for _, attribute := range element.Attr {
		if attribute.Name.Space == "" && attribute.Name.Local != "xmlns" {
			node.members = append(node.members, Member{attribute.Name.Local, Node{kind: text, text: attribute.Value}})
		}
	}
	var content strings.Builder
	for {
		token, err := decoder.Token()
		if err != nil {
			return node, err
		}
		switch token := token.(type) {
		case xml.CharData:
			content.Write(token)
		case xml.StartElement:
			child, err := readContent(decoder, token, depth+1)
			if err != nil {
				return Node{}, err
			}
			if !isExtension(token.Name.Space, element.Name.Space) {
				node.members = append(node.members, Member{token.Name.Local, child})
			}
		case xml.EndElement:
			if node.text = strings.TrimSpace(content.String()); node.text != "" && len(node.members) == 0 {
				node.kind = text
			}
			return node, nil
		}
	}
}
