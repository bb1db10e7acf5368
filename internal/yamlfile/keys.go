package yamlfile

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
)

// layout holds the keys of a struct type.
type layout struct {
	keys  []string
	byKey map[string]field
}

type field struct {
	index   []int
	negated bool
}

func (d *decoder) layoutOf(t reflect.Type) *layout {
	if d.layouts[t] == nil {
		d.layouts[t] = newLayout(t)
	}
	return d.layouts[t]
}

func newLayout(t reflect.Type) *layout {
	l := &layout{byKey: map[string]field{}}
	l.add(t, nil)
	return l
}

func (l *layout) add(t reflect.Type, outer []int) {
	for each := range t.Fields() {
		index := slices.Concat(outer, each.Index)
		key, options, _ := strings.Cut(each.Tag.Get("yaml"), ",")
		opposite, negated := each.Tag.Lookup("not")
		if negated {
			key = opposite
		}
		if options == "inline" {
			l.add(each.Type, index)
		} else if key != "" && key != "-" {
			l.keys = append(l.keys, key)
			l.byKey[key] = field{index, negated}
		}
	}
}

type entry struct{ key, value *yaml.Node }

// entries returns the entries of a mapping, followed by those that "<<" merges in and it does not override.
func (d *decoder) entries(mapping *yaml.Node) []entry {
	own := make([]entry, 0, len(mapping.Content)/2)
	var merged []entry
	lines := map[string]int{}
	for pair := range slices.Chunk(mapping.Content, 2) {
		each := entry{followAlias(pair[0]), pair[1]}
		first, repeated := lines[each.key.Value]
		switch {
		case each.key.Kind != yaml.ScalarNode:
			d.problems.Addf(each.key.Line, "a key must be a word, not %s; if this is a value, %s", describe(each.key), quoteHint)
			continue
		case repeated:
			d.problems.Addf(each.key.Line, "%s repeats the one on line %d; keep one, or start a new list item with \"- \"", each.label(), first)
			continue
		case each.key.Tag == mergeTag:
			merged = d.merge(followAlias(each.value))
		default:
			own = append(own, each)
		}
		lines[each.key.Value] = each.key.Line
	}
	for _, each := range merged {
		if _, overridden := lines[each.key.Value]; !overridden {
			lines[each.key.Value] = each.key.Line
			own = append(own, each)
		}
	}
	return own
}

func (d *decoder) merge(source *yaml.Node) (merged []entry) {
	switch source.Kind {
	case yaml.MappingNode:
		return d.entries(source)
	case yaml.SequenceNode:
		for _, each := range source.Content {
			merged = append(merged, d.merge(followAlias(each))...)
		}
	default:
		d.problems.Addf(source.Line, `"<<" must name a mapping, as in "<<: *defaults"`)
	}
	return merged
}

var plainKey = regexp.MustCompile(`^[\pL_][\pL\d_ -]{0,39}$`)

// bare reports a key with no value. It may be the tail of a secret: {password: a,b} has the key "b".
func (e entry) bare() bool { return isNull(e.value) && e.value.Value == "" }

// commentedOut reports a key that is followed by nothing but "#word", which was probably meant as its value.
func (e entry) commentedOut() bool {
	comment := e.key.LineComment + e.value.LineComment
	return e.bare() && len(comment) > 1 && comment[1] != ' '
}

// label names the key, unless it may be part of a secret.
func (e entry) label() string {
	if e.bare() || !plainKey.MatchString(e.key.Value) {
		return "key"
	}
	return `key "` + e.key.Value + `"`
}

func (d *decoder) unknownKey(e entry, keys []string, at place) {
	if strings.ContainsRune(e.key.Value, '\u00a0') {
		d.problems.Addf(e.key.Line, "a no-break space, as text copied from a web page has; type plain spaces instead")
		return
	}
	hint := "the keys are " + strings.Join(keys, ", ")
	if e.bare() {
		hint = "quote a value that holds a comma, and put a space after each colon; " + hint
	}
	d.problems.Addf(e.key.Line, "unknown %s in %s; %s", e.label(), at, suggest.Hint(e.key.Value, keys, hint))
}
