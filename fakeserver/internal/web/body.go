package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"mime"
	"net/http"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	errBodyTooLarge = Errorf(http.StatusRequestEntityTooLarge, "The request body is larger than %d bytes.", MaxBodyBytes)
	errNotJSON      = Errorf(http.StatusBadRequest, "Expecting to find a valid JSON object in the request body.")
	errTooDeep      = Errorf(http.StatusBadRequest, "The request body is nested more than %d levels deep.", MaxNesting)
)

// Body reads the request's body, which is valid until the reply is sent. The error is a fault: 413 or 400.
func (x *Exchange) Body() ([]byte, error) {
	if x.Request.Body == nil {
		return nil, nil
	}
	x.bodyRead = true
	buffer := &x.borrow().body
	buffer.Reset()
	_, err := buffer.ReadFrom(http.MaxBytesReader(x.writer, x.Request.Body, MaxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, errBodyTooLarge
	}
	if err != nil {
		return nil, Refuse(http.StatusBadRequest, "The request body could not be read.", err)
	}
	x.sent = buffer.Bytes()
	return x.sent, nil
}

// SentBody returns the request's body for the record, even if the handler had no use for it. It is empty if the body
// is too large, or if the client was still waiting for leave to send it.
func (x *Exchange) SentBody() []byte {
	if r := x.Request; !x.bodyRead && r.ContentLength != 0 && r.ContentLength <= MaxBodyBytes && r.Header.Get("Expect") == "" {
		_, _ = x.Body() // the reply is settled, whatever the body is
	}
	return x.sent
}

// MediaType returns the request's Content-Type in lower case and without parameters.
func (x *Exchange) MediaType() string {
	header := x.Request.Header.Get("Content-Type")
	if header == JSONType {
		return header
	}
	if mediaType, _, _ := mime.ParseMediaType(header); mediaType != "" {
		return mediaType
	}
	return header
}

// ReadJSON reads a body that must be a JSON object, declared as JSON or not declared at all.
func (x *Exchange) ReadJSON() (map[string]any, error) {
	body, err := x.jsonBody()
	if err != nil {
		return nil, err
	}
	return DecodeJSON(body)
}

func (x *Exchange) jsonBody() ([]byte, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	if t := x.MediaType(); t != "" && t != JSONType && (!strings.HasPrefix(t, "application/") || !strings.HasSuffix(t, "+json")) {
		return nil, Errorf(http.StatusBadRequest, "Expecting to find application/json in the Content-Type header.")
	}
	return body, nil
}

// DecodeJSON decodes an object in any Unicode encoding. It gives a map because a struct would match keys in any
// case and hide nulls. Numbers are json.Number. The error is a 400 fault.
func DecodeJSON(body []byte) (map[string]any, error) {
	body, ok := toUTF8(body)
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	var value any // a map as the target would be filled by reflection, which is slower
	err := decoder.Decode(&value)
	object, isObject := value.(map[string]any)
	if !ok || err != nil || !isObject || len(bytes.TrimLeft(body[decoder.InputOffset():], " \t\r\n")) > 0 {
		return nil, errNotJSON
	}
	if depthOf(object) > MaxNesting {
		return nil, errTooDeep
	}
	return object, nil
}

// depthOf counts the levels of objects and arrays in a decoded value.
func depthOf(value any) (depth int) {
	switch value := value.(type) {
	case map[string]any:
		for _, member := range value {
			depth = max(depth, depthOf(member))
		}
	case []any:
		for _, item := range value {
			depth = max(depth, depthOf(item))
		}
	default:
		return 0
	}
	return depth + 1
}

func toUTF8(body []byte) ([]byte, bool) {
	if wide := wideEncoding(body); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(body)
		return decoded, err == nil
	}
	return bytes.TrimPrefix(body, []byte("\xef\xbb\xbf")), utf8.Valid(body)
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte order mark, or by the zeros round the first character.
func wideEncoding(b []byte) encoding.Encoding {
	switch {
	case len(b) < 4:
		return nil
	case b[0] == 0 && b[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case b[2] == 0 && b[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case b[0] == 0 || b[0] == 0xfe && b[1] == 0xff:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case b[1] == 0 || b[0] == 0xff && b[1] == 0xfe:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	return nil
}
