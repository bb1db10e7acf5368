// Package tail keeps the end of another program's output, however much it writes.
package tail

import "strings"

const maxBytes = 64 << 10

// Buffer is an io.Writer. The zero value is ready.
type Buffer struct {
	text []byte
	cut  bool
}

func (b *Buffer) Write(data []byte) (int, error) {
	b.text = append(b.text, data...)
	if extra := len(b.text) - maxBytes; extra > 0 {
		b.text, b.cut = b.text[extra:], true
	}
	return len(data), nil
}

// String leaves out a line that was cut, since half a secret would not be recognised as one.
func (b *Buffer) String() string {
	text := string(b.text)
	if b.cut {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}
