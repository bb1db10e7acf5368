package schemas

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestValidateChoosesByRoot(t *testing.T) {
	for _, profile := range reports.Profiles() {
		if len(candidates[profile]) == 0 {
			t.Errorf("%s has no schemas", profile)
		}
		for _, schema := range candidates[profile] {
			for _, body := range []string{jsonBodies[schema], xmlBodies[schema]} {
				got, err := Validate(profile, []byte(body))
				if body != "" && (err != nil || got.Schema != schema.String() || got.Violations != nil) {
					t.Errorf("%s, %s: got %+v, %v", profile, body, got, err)
				}
			}
		}
	}
}

func TestValidateTakesAccessWithNoUserAsARefresh(t *testing.T) {
	for _, body := range []string{jsonBodies[HPV2Refresh], xmlBodies[HPV2Refresh]} {
		if got, _ := Validate(reports.HPV2, []byte(body)); got.Violations != nil || got.Note != refreshNote {
			t.Errorf("hp-v2: %+v", got)
		}
		if got, _ := Validate(reports.OpenStackV2, []byte(body)); got.Violations == nil {
			t.Errorf("openstack-v2 accepts %s", body)
		}
	}
}

func TestValidateReadsFilesAsPeopleSaveThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("\r\n" + v2Access + "\r\n")
	declared := "\r\n\r\n" + `<?xml version="1.0" encoding="UTF-8"?>` + "\r\n" + xmlAccess + " \r\n"
	xml16, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(declared)
	latin1, _ := charmap.ISO8859_1.NewEncoder().String(strings.Replace(declared, "UTF-8", "ISO-8859-1", 1))
	for _, body := range []string{"\uFEFF" + v2Access, utf16, declared, "\uFEFF" + declared, xml16, latin1} {
		if got, err := Validate(reports.HPV2, []byte(body)); err != nil || got.Violations != nil {
			t.Errorf("%.60q: got %+v, %v", body, got, err)
		}
	}
}

func TestValidateSaysWhatIsWrong(t *testing.T) {
	for body, want := range map[string]string{
		"":                                    "empty",
		"[]":                                  "they have access, identityFault",
		v3Token:                               "no reply of this profile",
		"<html/>":                             "no reply of this profile",
		`{"Access":{}}`:                       "wrong case",
		"{\n\n,}":                             "line 3",
		"\n" + `<?xml version="1.0"?><a></b>`: "line 2",
		"HTTP/1.1 200 OK\r\n\r\n" + v2Access:  "HTTP headers",
		"{\"a\":\"\xeb\"}":                    "UTF-8",
	} {
		got, err := Validate(reports.HPV2, []byte(body))
		if err != nil || !strings.Contains(strings.Join(got.Violations, "\n"), want) {
			t.Errorf("%.40q: got %+v, %v; want %q", body, got, err, want)
		}
	}
}

func TestValidateRefusesToJudge(t *testing.T) {
	for _, c := range []struct {
		profile    reports.Profile
		body, want string
	}{
		{reports.HPV2, "[" + strings.Repeat("1,", 1<<18), "more than 250000 values"},
		{"hp", v2Access, "unknown profile"},
		{reports.HPV2, strings.Repeat(" ", MaxSize+1), "larger than 8 MiB"},
		{reports.HPV2, strings.Repeat("[", 1<<20), "nested more than 64"},
		{reports.HPV2, strings.Repeat("<a>", 1<<20), "nested more than 64"},
	} {
		if _, err := Validate(c.profile, []byte(c.body)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func FuzzValidate(f *testing.F) {
	for schema := range kinds {
		f.Add([]byte(jsonBodies[schema]))
		f.Add([]byte(xmlBodies[schema]))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		for _, profile := range reports.Profiles() {
			got, _ := Validate(profile, body)
			if text := strings.Join(got.Violations, " "); strings.ContainsAny(text, "\x1b\r\n") {
				t.Errorf("a control character in %q", text)
			}
		}
	})
}
