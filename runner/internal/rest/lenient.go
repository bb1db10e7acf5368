package rest

import (
	"bytes"
	"encoding/json"
)

// Text is a string that a server may have sent as a number. Any other value reads as empty.
type Text string

// UnmarshalJSON never fails.
func (t *Text) UnmarshalJSON(data []byte) error {
	var (
		text   string
		number json.Number
	)
	if json.Unmarshal(data, &text) != nil && json.Unmarshal(data, &number) == nil {
		text = number.String()
	}
	*t = Text(text)
	return nil
}

// Decode reads the body as a forgiving client would: a field of the wrong type stays zero, and a byte order mark or
// anything after the first value is ignored. Judging the shape of a reply is for the specs.
func Decode[Body any](r Reply) (body Body) {
	_ = json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(r.Body, []byte("\ufeff")))).Decode(&body)
	return body
}
