package account

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The openstack command reads YAML 1.1, in which "no" is false, 010 is 8 and 1:30 is 90, and lets the last of two
// equal keys win. Go's libraries read YAML 1.2 and refuse such keys, so values are made from the parsed nodes here.

const pythonTrue, pythonFalse = "True", "False"

var (
	nullWord   = regexp.MustCompile(`^(~|null|Null|NULL|)$`)
	trueWord   = regexp.MustCompile(`^(yes|Yes|YES|true|True|TRUE|on|On|ON)$`)
	falseWord  = regexp.MustCompile(`^(no|No|NO|false|False|FALSE|off|Off|OFF)$`)
	integer    = regexp.MustCompile(`^[-+]?(0b[01_]+|0[0-7_]*|0x[\da-fA-F_]+|[1-9][\d_]*(:[0-5]?\d)*)$`)
	fractional = regexp.MustCompile(`^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$`)
)

func valueOf(node *yaml.Node, at origin) (value, error) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if node.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(node.Tag, "!!") {
		return value{}, fmt.Errorf(`%s starts with "!", which YAML reads as a tag; put the value in quotes`, at)
	}
	switch node.Kind {
	case yaml.MappingNode:
		entries, err := entriesOf(node, at.file)
		return value{kind: mapping, entries: entries, origin: at}, err
	case yaml.SequenceNode:
		v := value{kind: list, origin: at}
		for _, each := range node.Content {
			item, err := valueOf(each, origin{at.name, at.file, each.Line})
			if err != nil {
				return v, err
			}
			v.items = append(v.items, item)
		}
		return v, nil
	}
	v := value{kind: text, text: node.Value, origin: at}
	if node.Style == 0 || node.Style&yaml.TaggedStyle != 0 && node.Tag != "!!str" {
		v.kind, v.text = resolve(node.Value)
	}
	return v, nil
}

func entriesOf(node *yaml.Node, file string) (*settings, error) {
	merged, own := &settings{}, &settings{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := pair[0]
		if key.Kind == yaml.AliasNode {
			key = key.Alias
		}
		v, err := valueOf(pair[1], origin{key.Value, file, pair[0].Line})
		if err != nil {
			return nil, err
		}
		if key.Tag != "!!merge" {
			own.set(strings.TrimSpace(key.Value), v)
			continue
		}
		sources := v.items
		if v.kind != list {
			sources = []value{v}
		}
		for _, source := range slices.Backward(sources) {
			entries, err := source.asMapping()
			if err != nil {
				return nil, err
			}
			merged.update(entries)
		}
	}
	merged.update(own)
	return merged, nil
}

// resolve reads a value that stands without quotes.
func resolve(plain string) (kind, string) {
	digits := strings.ReplaceAll(plain, "_", "")
	switch {
	case nullWord.MatchString(plain):
		return null, ""
	case trueWord.MatchString(plain):
		return boolean, pythonTrue
	case falseWord.MatchString(plain):
		return boolean, pythonFalse
	case integer.MatchString(plain):
		return text, decimal(digits)
	case fractional.MatchString(plain):
		return text, pythonFloat(digits)
	default:
		return text, plain
	}
}

// decimal rewrites an integer of base 2, 8, 10, 16 or 60.
func decimal(digits string) string {
	places := strings.Split(strings.TrimLeft(digits, "+-"), ":")
	n, ok := new(big.Int).SetString(places[0], 0)
	if !ok {
		return digits
	}
	for _, place := range places[1:] {
		sixtieths, _ := strconv.ParseInt(place, 10, 64) // the pattern has checked it
		n.Mul(n, big.NewInt(60)).Add(n, big.NewInt(sixtieths))
	}
	if digits[0] == '-' {
		n.Neg(n)
	}
	return n.String()
}

func pythonFloat(digits string) string {
	f, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return digits
	}
	if size := math.Abs(f); size != 0 && (size < 1e-4 || size >= 1e16) {
		return strconv.FormatFloat(f, 'e', -1, 64)
	}
	written := strconv.FormatFloat(f, 'f', -1, 64)
	if !strings.Contains(written, ".") {
		written += ".0"
	}
	return written
}
