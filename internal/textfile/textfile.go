// Package textfile reads text files as people save them, and reports what is wrong with them by line.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf16"
	"unicode/utf8"
)

// MiB is the unit of size limits.
const MiB = 1 << 20

// Read returns the text of a file of at most limit bytes, as Decode does.
func Read(path string, limit int) ([]byte, error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return nil, err
	}
	return Decode(path, data)
}

// ReadBytes returns the bytes of a file as they are. It stops reading past limit, so an endless file is refused too.
func ReadBytes(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return nil, readError(path, err)
	}
	if err := CheckSize(path, data, limit); err != nil {
		return nil, err
	}
	return data, nil
}

func readError(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// CheckSize refuses data of more than limit bytes.
func CheckSize(name string, data []byte, limit int) error {
	switch {
	case len(data) <= limit:
		return nil
	case limit%MiB == 0:
		return Errorf(name, 0, "the file is larger than the limit of %d MiB", limit/MiB)
	default:
		return Errorf(name, 0, "the file is larger than the limit of %d bytes", limit)
	}
}

// Decode turns UTF-8 or UTF-16, with or without a byte order mark and with any line ending, into plain UTF-8 whose
// lines end in LF. Anything else is an error, since guessing at a legacy encoding would misread passwords.
func Decode(name string, data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, Errorf(name, 1, "the file is UTF-32; save it as UTF-8")
	}
	if order := utf16Order(data); order != nil {
		var whole bool
		if data, whole = fromUTF16(data, order); !whole {
			return nil, Errorf(name, lastLine(unixLines(data)), "the UTF-16 text is damaged or cut short; save the file as UTF-8")
		}
	}
	text := unixLines(bytes.TrimLeft(data, "\ufeff"))
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return nil, Errorf(name, lastLine(text[:at]), "a NUL byte, so this is not a text file; save it as UTF-8")
	}
	if !utf8.Valid(text) {
		return nil, Errorf(name, lastLine(validPrefix(text)), "the text is not UTF-8 (Windows-1252 or Latin-1, perhaps); save the file as UTF-8")
	}
	return text, nil
}

// utf16Order tells UTF-16 by its byte order mark, or by the zero half of a first character in ASCII.
func utf16Order(data []byte) binary.ByteOrder {
	if len(data) < 2 {
		return nil
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if first := order.Uint16(data); first == 0xfeff || (first > 0 && first < utf8.RuneSelf) {
			return order
		}
	}
	return nil
}

// fromUTF16 converts data up to its first fault, and reports whether it had none.
func fromUTF16(data []byte, order binary.ByteOrder) (text []byte, whole bool) {
	text = make([]byte, 0, len(data)/2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				return text, false
			}
			data = data[2:]
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return text, false
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, len(data) == 0
}

func unixLines(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

func validPrefix(text []byte) []byte {
	end := 0
	for end < len(text) {
		r, size := utf8.DecodeRune(text[end:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		end += size
	}
	return text[:end]
}

func lastLine(text []byte) int { return bytes.Count(text, []byte("\n")) + 1 }
