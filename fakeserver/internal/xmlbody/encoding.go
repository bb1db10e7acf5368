package xmlbody

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/ianaindex"
)

var declaration = regexp.MustCompile(`^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)

// signatures are the first bytes that give a document's encoding away.
var signatures = map[string]string{
	"\xef\xbb\xbf": "UTF-8",
	"\xfe\xff":     "UTF-16BE", "\x00<": "UTF-16BE",
	"\xff\xfe": "UTF-16LE", "<\x00": "UTF-16LE",
}

func toUTF8(document []byte, charset string) ([]byte, error) {
	if name := cmp.Or(ownEncoding(document), charset, "UTF-8"); !strings.EqualFold(name, "UTF-8") {
		encoding, err := ianaindex.IANA.Encoding(name)
		if err != nil || encoding == nil {
			return nil, fmt.Errorf("the encoding %.40q is not supported", name)
		}
		if document, err = encoding.NewDecoder().Bytes(document); err != nil {
			return nil, fmt.Errorf("the body is not in its encoding, %s", name)
		}
	}
	return bytes.TrimPrefix(document, []byte("\uFEFF")), nil
}

func ownEncoding(document []byte) string {
	for start, name := range signatures {
		if bytes.HasPrefix(document, []byte(start)) {
			return name
		}
	}
	if match := declaration.FindSubmatch(document); match != nil {
		return string(match[1])
	}
	return ""
}
