package mutation

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// change is one generated change to a response.
type change func(*Response)

const statusSwapped = "status swapped"

// swaps gives each status the one that it is most easily mistaken for.
var swaps = map[int]int{
	http.StatusOK: http.StatusCreated, http.StatusCreated: http.StatusOK, http.StatusNoContent: http.StatusAccepted,
	http.StatusMultipleChoices: http.StatusFound, http.StatusBadRequest: http.StatusInternalServerError,
	http.StatusUnauthorized: http.StatusForbidden, http.StatusForbidden: http.StatusUnauthorized,
	http.StatusNotFound: http.StatusUnauthorized, http.StatusMethodNotAllowed: http.StatusBadRequest,
	http.StatusRequestEntityTooLarge: http.StatusBadRequest,
}

// addChanges adds, by name, every change that can be made to a response.
func addChanges(changes map[string]change, response *Response, withBody bool) {
	if to, known := swaps[response.Status]; known {
		changes[statusSwapped] = func(r *Response) { r.SetStatus(to) }
	}
	for name := range response.Header {
		changes["header "+name+" dropped"] = func(r *Response) { r.Header.Del(name) }
		changes["header "+name+" changed"] = func(r *Response) { r.Header.Set(name, "changed-by-a-mutant") }
	}
	if !withBody {
		return
	}
	response.Walk(func(path string, node *tree.Node) {
		add := func(what string, edit func(*tree.Node)) {
			changes[path+" "+what] = func(r *Response) {
				for _, selected := range r.Select(path) {
					edit(selected)
				}
			}
		}
		if strings.HasPrefix(node.Name, "xmlns:") {
			return
		}
		add("dropped", (*tree.Node).Remove)
		if node.Name != "" {
			add("in another case", recase)
		}
		if !node.IsXML() {
			add("of another type", retype)
		}
		if node.Text != "" && node.Text != "null" {
			add("changed", revalue)
		}
	})
}

func recase(node *tree.Node) {
	at := strings.LastIndexByte(node.Name, ':') + 1
	first := node.Name[at : at+1]
	if upper := strings.ToUpper(first); upper != first {
		first = upper
	} else {
		first = strings.ToLower(first)
	}
	node.Name = node.Name[:at] + first + node.Name[at+1:]
}

func retype(node *tree.Node) {
	switch node.Kind {
	case tree.String:
		node.Kind, node.Text = tree.Literal, "7"
	case tree.Literal:
		node.Kind = tree.String
	case tree.Array:
		node.Kind, node.Children = tree.Object, nil
	default:
		node.Kind, node.Children = tree.Array, nil
	}
}

// revalue keeps the value well-formed, so that only a spec, and no schema, can catch it.
func revalue(node *tree.Node) {
	if instant, err := time.Parse(time.RFC3339Nano, node.Text); err == nil {
		node.Text = instant.Add(-47 * time.Minute).Format(time.RFC3339Nano)
	} else if truth, err := strconv.ParseBool(node.Text); err == nil && len(node.Text) > 1 {
		node.Text = strconv.FormatBool(!truth)
	} else if node.Kind == tree.Literal && node.Text == "0" { // JSON has no leading zeros
		node.Text = "1"
	} else {
		node.Text += "9"
	}
}
