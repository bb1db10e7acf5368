package redact

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"
)

var attribute = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([^\s=]+)(\s*=\s*)("[^"]*"|'[^']*')`) })

func (h Hider) xml(body string) string {
	var hidden strings.Builder
	decoder, masks := xml.NewDecoder(strings.NewReader(body)), []string{""}
	for {
		start := decoder.InputOffset()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return hidden.String()
		}
		if err != nil {
			return Unreadable
		}
		text, mask := body[start:decoder.InputOffset()], masks[len(masks)-1]
		switch token := token.(type) {
		case xml.StartElement:
			mask = maskFor(token.Name.Local, mask)
			masks, text = append(masks, mask), h.attributes(text, mask)
		case xml.EndElement:
			masks = masks[:len(masks)-1]
		case xml.CharData:
			text = h.hide(text, mask)
		case xml.Comment:
			text = "<!--" + Unreadable + "-->"
		case xml.Directive: // an entity could hold a secret under any name
			return Unreadable
		}
		hidden.WriteString(text)
	}
}

func (h Hider) attributes(tag, mask string) string {
	return attribute().ReplaceAllStringFunc(tag, func(text string) string {
		parts := attribute().FindStringSubmatch(text)
		name, equals, quote, value := parts[1], parts[2], parts[3][:1], parts[3][1:len(parts[3])-1]
		if strings.HasPrefix(name, "xmlns") {
			return text
		}
		return name + equals + quote + h.hide(value, maskFor(name, mask)) + quote
	})
}
