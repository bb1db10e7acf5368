package yamlfile

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
)

func isScalar(t reflect.Type) bool {
	composite := t.Kind() == reflect.Struct || t.Kind() == reflect.Slice || t.Kind() == reflect.Map
	return !composite || reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

func (d *decoder) scalar(node *yaml.Node, into reflect.Value, at place) {
	if node.Kind != yaml.ScalarNode {
		d.problems.Addf(node.Line, "%s must be a single value, not %s; if it is text, %s", at, describe(node), quoteHint)
	} else if err := setScalar(node.Value, into); err != nil {
		d.problems.Addf(node.Line, "%s: %v", at, err)
	}
}

// setScalar goes by the field's type and not by the look of the text, so that 007 and "no" can be passwords.
func setScalar(text string, into reflect.Value) (err error) {
	switch target := into.Addr().Interface().(type) {
	case *time.Time:
		*target, err = parseTime(text)
		return err
	case *time.Duration:
		if *target, err = time.ParseDuration(strings.ReplaceAll(text, " ", "")); err != nil {
			return errors.New("expected a duration with its unit, such as 90s, 15m or 12h")
		}
		return nil
	case encoding.TextUnmarshaler:
		return target.UnmarshalText([]byte(text))
	}
	switch {
	case into.Kind() == reflect.String:
		into.SetString(text)
	case into.Kind() == reflect.Bool:
		return setBool(text, into)
	case into.CanInt():
		n, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, into.Type().Bits())
		if err != nil {
			return errors.New("expected a whole number")
		}
		into.SetInt(n)
	case into.CanFloat():
		n, err := strconv.ParseFloat(text, into.Type().Bits())
		if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
			return errors.New("expected a number, such as 10 or 0.5")
		}
		into.SetFloat(n)
	default:
		return fmt.Errorf("a file cannot hold a %s", into.Type())
	}
	return nil
}

func setBool(text string, into reflect.Value) error {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "on", "1":
		into.SetBool(true)
	case "false", "no", "n", "off", "0":
		into.SetBool(false)
	default:
		return errors.New("expected true or false")
	}
	return nil
}

// parseTime reads ISO 8601 as people and YAML libraries write it. A time without a zone is in UTC.
func parseTime(text string) (time.Time, error) {
	text = strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	text = strings.NewReplacer(" ", "", "UTC", "Z", "/", "-").Replace(text)
	for _, clock := range []string{"T15:04:05", "T15:04", ""} {
		for _, zone := range []string{"Z07:00", "Z0700", "Z07", ""} {
			if t, err := time.Parse("2006-1-2"+clock+zone, text); err == nil && (clock != "" || zone == "") {
				return t.UTC(), nil
			}
		}
	}
	return time.Time{}, errors.New("expected a date with the year first, such as 2031-01-31 or 2031-01-31T12:00:00Z")
}
