package redact

import (
	"encoding/json"
	"strings"
)

func (h Hider) json(body string) string {
	if !json.Valid([]byte(body)) {
		return Unreadable
	}
	j := jsonHider{Hider: h, body: body, decoder: json.NewDecoder(strings.NewReader(body))}
	j.decoder.UseNumber()
	j.value("")
	return j.hidden.String() + body[j.copied:]
}

// jsonHider copies valid JSON with some of its strings and numbers replaced.
type jsonHider struct {
	Hider
	body    string
	decoder *json.Decoder
	// hidden is the result for the body up to the offset copied.
	hidden strings.Builder
	copied int
}

func (j *jsonHider) value(mask string) {
	opening, isContainer := j.next(mask).(json.Delim)
	if !isContainer {
		return
	}
	for j.decoder.More() {
		inner := mask
		if opening == '{' {
			key, _ := j.next("").(string)
			inner = maskFor(key, mask)
		}
		j.value(inner)
	}
	j.next("")
}

// next reads a token, and replaces it if it is a secret.
func (j *jsonHider) next(mask string) json.Token {
	start := int(j.decoder.InputOffset())
	token, _ := j.decoder.Token() // the body is valid
	end := int(j.decoder.InputOffset())
	text, _ := token.(string)
	if number, ok := token.(json.Number); ok {
		text = string(number)
	}
	if hidden := j.hide(text, mask); hidden != text {
		start = end - len(strings.TrimLeft(j.body[start:end], ",: \t\r\n"))
		j.hidden.WriteString(j.body[j.copied:start] + `"` + hidden + `"`)
		j.copied = end
	}
	return token
}
