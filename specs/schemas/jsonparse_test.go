package schemas

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
)

func TestTheLimitOnNestingIsTheSameForEveryBody(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat(`{"a":[`, depth/2) + strings.Repeat("]}", depth/2) }
	padding := strings.Repeat(" ", bodylimit.JSONValues)
	for name, row := range map[string]struct {
		body string
		want error
	}{
		"at the limit":           {body: nested(bodylimit.Depth)},
		"at the limit, and long": {body: nested(bodylimit.Depth) + padding},
		"one deeper":             {body: "[" + nested(bodylimit.Depth) + "]", want: bodylimit.ErrDepth},
		"one deeper, and long":   {body: "[" + nested(bodylimit.Depth) + "]" + padding, want: bodylimit.ErrDepth},
		"far deeper":             {body: nested(1000), want: bodylimit.ErrDepth},
		"never closed":           {body: strings.Repeat("[", 100), want: bodylimit.ErrDepth},
	} {
		if _, err := parseJSON([]byte(row.body)); !errors.Is(err, row.want) {
			t.Errorf("%s: got %v, want %v", name, err, row.want)
		}
	}
}

func TestARepeatedKeyIsNamedByItsPath(t *testing.T) {
	doc, err := parseJSON([]byte(`{"a":[{},{"":{"b":1,"b":2}}],"c":{}}`))
	if want := []string{`$.a[1][""].b: the key is repeated`}; err != nil || !slices.Equal(doc.repeats, want) {
		t.Errorf("got %q and %v, want %q", doc.repeats, err, want)
	}
}
