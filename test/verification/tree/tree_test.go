package tree

import "testing"

func TestEditsApplyToBothFormats(t *testing.T) {
	for _, row := range []struct{ before, after string }{
		{`{"a":{"id":"1","n":null,"role":[{"id":"x"},{"id":"y"},{"id":"z"}]}}`, `{"a":{"id":"\"2\"","n":null,"role":[{"id":"x"},{"id":"w"}],"new":"3"}}`},
		{
			`<a xmlns:p="urn:p" id="1"><p:n>t</p:n><role id="x"/><role id="y"/><role id="z"/></a>`,
			`<a xmlns:p="urn:p" id="&#34;2&#34;" new="3"><p:n>t</p:n><role id="x"></role><role id="w"></role></a>`,
		},
	} {
		body := Parse(row.before)
		body.Set("a.id", `"2"`)
		body.Set("a.new", "3")
		body.Set("nowhere.id", "4")
		body.Delete("a.role.1")
		body.Set("a.role.-1.id", "w")
		if got := body.String(); got != row.after {
			t.Errorf("got  %s\nwant %s", got, row.after)
		}
	}
}
