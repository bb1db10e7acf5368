package xsd

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

var encodingDeclaration = regexp.MustCompile(`^(<\?xml\s[^>]*?)\sencoding\s*=\s*(?:"([^"]*)"|'([^']*)')`)

// toUTF8 decodes a document and takes the encoding out of its declaration, so that every parser reads the same
// characters and none can find a DOCTYPE that another missed.
func toUTF8(body []byte) ([]byte, error) {
	text, marked, err := decodeUnicode(body)
	if err != nil {
		return nil, err
	}
	if match := encodingDeclaration.FindSubmatch(text); match != nil {
		name := string(match[2]) + string(match[3])
		text = append(bytes.Clone(match[1]), text[len(match[0]):]...)
		if !marked && !strings.EqualFold(name, "UTF-8") {
			if text, err = decodeDeclared(text, name); err != nil {
				return nil, err
			}
		}
	}
	if !utf8.Valid(text) {
		return nil, errors.New("the body is not valid UTF-8, and declares no other encoding")
	}
	return text, nil
}

// decodeUnicode handles the encodings that the first bytes reveal, which outrank a declaration.
func decodeUnicode(body []byte) (text []byte, marked bool, err error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(body, []byte(prefix)) }
	order := unicode.LittleEndian
	switch {
	case starts("\uFEFF"):
		return body[len("\uFEFF"):], true, nil
	case starts("\xfe\xff"), starts("\x00<"):
		order = unicode.BigEndian
	case starts("\xff\xfe"), starts("<\x00"):
	default:
		return body, false, nil
	}
	text, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(body)
	return text, true, err
}

func decodeDeclared(text []byte, name string) ([]byte, error) {
	encoding, err := ianaindex.IANA.Encoding(name)
	if err != nil || encoding == nil {
		return nil, fmt.Errorf("the declared encoding %.40q is not supported", name)
	}
	decoded, err := encoding.NewDecoder().Bytes(text)
	if err != nil || !bytes.HasPrefix(decoded, []byte("<?xml")) || bytes.ContainsRune(decoded, utf8.RuneError) {
		return nil, fmt.Errorf("the body is not in its declared encoding, %s", name)
	}
	return decoded, nil
}
