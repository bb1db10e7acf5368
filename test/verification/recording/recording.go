// Package recording reads what old releases of Keystone really answered. The recordings are not part of the project:
// RECORDINGS_DIR names the folder that holds them.
package recording

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Exchange is a request and its response. A name means the same request in every release.
type Exchange struct {
	Name    string
	Request struct {
		Method, Path string
		Message
	}
	Response struct {
		Status int
		Message
	}
}

// Message is the part that a request and a response share.
type Message struct {
	Headers map[string]string
	Body    string
}

// IsV3 reports whether the request went to the v3 API.
func (e Exchange) IsV3() bool { return strings.HasPrefix(e.Request.Path, "/v3") }

// Read returns the exchanges with a release, such as "kilo", in the order that they took place.
func Read(t *testing.T, release string) (exchanges []Exchange) {
	t.Helper()
	folder := os.Getenv("RECORDINGS_DIR")
	if folder == "" {
		t.Fatal("set RECORDINGS_DIR to the folder that holds the recordings")
	}
	text, err := os.ReadFile(filepath.Join(folder, "keystone-"+release+".json"))
	if err == nil {
		err = json.Unmarshal(text, &exchanges)
	}
	if err != nil {
		t.Fatal(err)
	}
	return exchanges
}
