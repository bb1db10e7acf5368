package schemas

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xeipuuv/gojsonschema"
)

// checkDefinition returns the ways in which value breaks a definition. No message quotes a value, which might be
// long or secret.
func checkDefinition(definition string, value any) []string {
	result, err := embedded().schema(definition).Validate(gojsonschema.NewRawLoader(value))
	must(err)
	var violations []string
	for _, fault := range result.Errors() {
		if violation := describe(fault); violation != "" {
			violations = append(violations, violation)
		}
	}
	return violations
}

// describe words one fault. It returns nothing for those that only announce others.
func describe(fault gojsonschema.ResultError) string {
	path, details := pathOf(fault.Context()), fault.Details()
	key, _ := details["property"].(string)
	switch fault.(type) {
	case *gojsonschema.NumberAllOfError, *gojsonschema.NumberNotError, *gojsonschema.DoesNotMatchFormatError,
		*gojsonschema.ConditionThenError, *gojsonschema.ConditionElseError:
		return ""
	case *gojsonschema.RequiredError:
		return keyPath(path, key) + ": is required"
	case *gojsonschema.InvalidPropertyNameError:
		return keyPath(path, key) + ": is a documented key in the wrong case"
	case *gojsonschema.FalseError:
		return path + ": must be absent from a token that has another scope"
	case *gojsonschema.InvalidTypeError:
		expected := strings.ReplaceAll(strings.Trim(fmt.Sprint(details["expected"]), "[]"), ",", " or ")
		return fmt.Sprintf("%s: must be %s, not %s", path, expected, details["given"])
	case *gojsonschema.DoesNotMatchPatternError:
		return path + ": must be " + embedded().titles[fmt.Sprint(details["pattern"])]
	case *gojsonschema.EnumError:
		return fmt.Sprintf("%s: must be one of %s", path, details["allowed"])
	case *gojsonschema.ArrayMinItemsError:
		return path + ": must not be empty"
	}
	description := fault.Description()
	return path + ": " + strings.ToLower(description[:1]) + description[1:]
}

// pathOf turns the validator's context into a JSONPath. It holds only indexes and keys that a schema names.
func pathOf(context *gojsonschema.JsonContext) string {
	path := "$"
	for _, step := range strings.Split(context.String(), ".")[1:] {
		if _, err := strconv.Atoi(step); err == nil {
			path += "[" + step + "]"
		} else {
			path = keyPath(path, step)
		}
	}
	return path
}
