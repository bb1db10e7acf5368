package differential

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// oddValues holds one value of each JSON type, and the strings at the edges of most rules.
var oddValues = []any{nil, true, 7, "", " ", strings.Repeat("x", 256), []any{}, []any{"x"}, map[string]any{}}

// mutants returns the step with each value of its body in turn left out or replaced by each odd value.
func (s step) mutants() ([]step, error) {
	var body any
	if err := json.Unmarshal([]byte(s.body), &body); err != nil {
		return nil, err
	}
	var steps []step
	for _, mutation := range mutationsWithin(body) {
		encoded, err := json.Marshal(mutation)
		if err != nil {
			return nil, err
		}
		steps = append(steps, step{
			source: s.source, caller: s.caller, method: s.method, path: s.path, headers: s.headers, body: string(encoded),
			tolerated: s.tolerated,
		})
	}
	return steps, nil
}

func mutationsWithin(value any) []any {
	var mutations []any
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			without := maps.Clone(value)
			delete(without, key)
			mutations = append(mutations, without)
			for _, replacement := range slices.Concat(oddValues, mutationsWithin(value[key])) {
				with := maps.Clone(value)
				with[key] = replacement
				mutations = append(mutations, with)
			}
		}
	case []any:
		for i := range value {
			for _, replacement := range slices.Concat(oddValues, mutationsWithin(value[i])) {
				mutations = append(mutations, slices.Replace(slices.Clone(value), i, i+1, replacement))
			}
		}
	}
	return mutations
}
