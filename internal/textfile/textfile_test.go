package textfile_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

func TestDecodeGivesOneTextForEveryWayOfSaving(t *testing.T) {
	const want = "name: zoë 🔑\nend\n"
	windows := strings.ReplaceAll(want, "\n", "\r\n")
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		encoded, err := unicode.UTF16(order, bom).NewEncoder().String(windows)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	for name, data := range map[string]string{
		"plain": want, "BOM": "\ufeff" + want, "CRLF": windows, "CR": strings.ReplaceAll(want, "\n", "\r"),
		"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16LE, no BOM": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": utf16(unicode.BigEndian, unicode.UseBOM), "UTF-16BE, no BOM": utf16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		if got, err := textfile.Decode("f", []byte(data)); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecodeNamesTheLineOfWhatItCannotRead(t *testing.T) {
	for data, want := range map[string]string{
		"ok \ufffd\r\nzo\xeb\r\n":       "f:2: the text is not UTF-8",
		"ok\n\nb\x00":                   "f:3: a NUL byte",
		"\xff\xfea\x00\n\x00b":          "f:2: the UTF-16 text is damaged",
		"\xff\xfea\x00\x3d\xd8":         "f:1: the UTF-16 text is damaged",
		"\xff\xfe\x3d\xd8a\x00":         "f:1: the UTF-16 text is damaged",
		"\xff\xfe\x00\x00a\x00\x00\x00": "f:1: the file is UTF-32",
	} {
		if _, err := textfile.Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestReadKeepsToItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	if _, err := textfile.Read(path, 4); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), path) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("four"), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := textfile.Read(path, 4); err != nil || string(text) != "four" {
		t.Errorf("at the limit: %q, %v", text, err)
	}
	if _, err := textfile.Read(path, 3); err == nil || !strings.Contains(err.Error(), "limit of 3 bytes") {
		t.Errorf("past the limit: %v", err)
	}
}

func TestProblemsAreSortedAndBounded(t *testing.T) {
	problems := textfile.Problems{File: "f"}
	if err := problems.Err(); err != nil {
		t.Fatal(err)
	}
	for line := 25; line > 0; line-- {
		problems.Addf(line, "bad")
	}
	got := problems.Err().Error()
	if !strings.HasPrefix(got, "f:6: bad\nf:7: bad\n") || !strings.HasSuffix(got, "f:25: bad\nf: and 5 more") {
		t.Error(got)
	}
}
