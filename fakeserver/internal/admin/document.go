package admin

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// document is a JSON object: an entity as the API shows it, or as a request describes it. Requests may hold keys
// that Keystone does not know, and it stores and returns them, so no struct can stand for one.
type document map[string]any

// asDocument returns nil for anything but an object.
func asDocument(value any) document {
	object, _ := value.(map[string]any)
	return object
}

// text returns "" for anything but a string or an id.
func (d document) text(key string) string {
	if id, ok := d[key].(identity.ID); ok {
		return string(id)
	}
	text, _ := d[key].(string)
	return text
}

func (d document) id(key string) identity.ID { return identity.ID(d.text(key)) }

func (d document) has(key string) bool {
	_, ok := d[key]
	return ok
}

// take moves a value from a validated request into an entity. A missing key changes nothing, and null gives the
// zero value. What is never taken becomes the entity's extra attributes.
func take[T any](in document, key string, into *T) {
	if value, ok := in[key]; ok {
		*into, _ = value.(T)
		delete(in, key)
	}
}

func takeText[T ~string](in document, key string, into *T) {
	text := string(*into)
	take(in, key, &text)
	*into = T(text)
}

func takeName(in document, name *string) {
	if in.has("name") {
		take(in, "name", name)
		*name = strings.TrimSpace(*name)
	}
}

func takeEnabled(in document, disabled *bool) {
	enabled := !*disabled
	take(in, "enabled", &enabled)
	*disabled = !enabled
}

// readDescription leaves the key among the extra attributes, which unlike a string can keep null apart from "".
func readDescription(in document, description *string) {
	if in.has("description") {
		*description = in.text("description")
	}
}

// takeOptions merges the request's options into an entity's. Null removes one.
func takeOptions(in document, options *identity.Attributes) {
	*options = merged(*options, asDocument(in["options"]))
	maps.DeleteFunc(*options, func(_ string, value any) bool { return value == nil })
	delete(in, "options")
}

// takeDomain returns the domain of a new entity: the one named, or else the caller's scope or the default one.
func (c *call) takeDomain(in document) (domain identity.ID) {
	takeText(in, "domain_id", &domain)
	return cmp.Or(domain, c.scopeDomain(), fixtures.DefaultDomain)
}

// takeExpiry reads expires_at, which must lie ahead.
func (c *call) takeExpiry(in document, expires *time.Time) error {
	text, given := in["expires_at"].(string)
	delete(in, "expires_at")
	if !given {
		return nil
	}
	var ok bool
	if *expires, ok = parseTime(text); !ok {
		return invalid("Timestamp not in expected format: expires_at must be an ISO 8601 time in UTC.")
	}
	if expires.Before(c.now) {
		return invalid("The 'expires_at' must not be before now.")
	}
	return nil
}

func parseTime(text string) (time.Time, bool) {
	text = strings.TrimSuffix(strings.Replace(text, " ", "T", 1), "Z")
	for _, layout := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02T15", "20060102T150405"} {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed.Truncate(time.Microsecond), true
		}
	}
	return time.Time{}, false
}

// timeOrNull writes a time to the microsecond, followed by the zone.
func timeOrNull(t time.Time, zone string) any {
	if t.IsZero() {
		return nil
	}
	return t.UTC().Format("2006-01-02T15:04:05.000000") + zone
}

// merged never returns nil or its argument, since an entity in the store must not change.
func merged(old identity.Attributes, changes document) identity.Attributes {
	result := make(identity.Attributes, len(old)+len(changes))
	maps.Copy(result, old)
	maps.Copy(result, changes)
	return result
}

// underscored returns the request with "_" for each ":" and "-" in its keys, as Keystone has it on creation. A key
// that would become a known one keeps its spelling, since its value was neither validated nor shown to the policy.
func (d document) underscored(known fields) document {
	result := make(document, len(d))
	for key, value := range d {
		if respelled := keyReplacer.Replace(key); known[respelled] == nil && !d.has(respelled) {
			key = respelled
		}
		result[key] = value
	}
	return result
}

var keyReplacer = strings.NewReplacer(":", "_", "-", "_")

func orNull(id identity.ID) any {
	if id == "" {
		return nil
	}
	return id
}

// orEmpty keeps a nil slice from being written as null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// where collects the rows that match, so that the caller may then change the table.
func where[T any](rows iter.Seq[*T], matches func(*T) bool) []*T {
	var found []*T
	for row := range rows {
		if matches(row) {
			found = append(found, row)
		}
	}
	return found
}

// without returns a copy of a list that lacks an item.
func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == item })
}
