package admin

import (
	"net/url"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// filter is a query parameter such as name=x or name__icontains=x.
type filter struct{ key, comparator, value string }

type filters []filter

// parseFilters ignores the parameters that name none of the keys, as Keystone does.
func parseFilters(query url.Values, keys []string, rules fields) (filters, error) {
	var parsed filters
	for parameter, values := range query {
		key, comparator, _ := strings.Cut(parameter, "__")
		if !slices.Contains(keys, key) {
			continue
		}
		for _, value := range values {
			if r := rules[key]; r != nil {
				if err := validate(key, value, r); err != nil {
					return nil, err
				}
			}
			parsed = append(parsed, filter{key, comparator, value})
		}
	}
	return parsed, nil
}

// apply matches a whole name last, so that a name which is exact only in another domain hides nothing.
func (fs filters) apply(dir *identity.Directory, list []document) []document {
	var names []filter
	for _, f := range fs {
		if f.comparator == "" && (f.key == "name" || strings.HasSuffix(f.key, "_name")) {
			names = append(names, f)
		} else {
			list = slices.DeleteFunc(list, func(d document) bool { return !f.match(d) })
		}
	}
	for _, f := range names {
		list = identity.WithName(dir, slices.Values(list), f.value, func(d document) string { return d.text(f.key) })
	}
	return list
}

var comparators = map[string]func(text, wanted string) bool{
	"":           func(text, wanted string) bool { return text == wanted },
	"contains":   strings.Contains,
	"startswith": strings.HasPrefix,
	"endswith":   strings.HasSuffix,
}

func (f filter) match(d document) bool {
	if flag, ok := d[f.key].(bool); ok {
		return flag != slices.Contains([]string{"0", "f", "false", "off", "n", "no"}, strings.ToLower(f.value))
	}
	text, wanted := d.text(f.key), f.value
	comparator, anyCase := strings.CutPrefix(f.comparator, "i")
	if anyCase {
		text, wanted = strings.ToLower(text), strings.ToLower(wanted)
	}
	compare, known := comparators[comparator]
	return !known || d[f.key] != nil && compare(text, wanted)
}
