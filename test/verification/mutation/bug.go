package mutation

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Bug answers a call, usually by forwarding it and changing something on the way there or back.
type Bug func(*Call) *Response

// Chain applies bugs one inside the other. The first sees the call first, and the response last.
func Chain(bugs ...Bug) Bug {
	return func(call *Call) *Response {
		if len(bugs) == 0 {
			return call.Forward()
		}
		if bugs[0] == nil {
			return Chain(bugs[1:]...)(call)
		}
		behind, outer := call.next, *call
		outer.next = func(edited *Call) *Response {
			inner := *edited
			inner.next = behind
			return Chain(bugs[1:]...)(&inner)
		}
		return bugs[0](&outer)
	}
}

// Before edits a call, which the fake then answers.
func Before(edit func(*Call)) Bug {
	return func(call *Call) *Response {
		edit(call)
		return call.Forward()
	}
}

// After edits the fake's response.
func After(edit func(*Call, *Response)) Bug {
	return func(call *Call) *Response {
		response := call.Forward()
		edit(call, response)
		return response
	}
}

// OnSuccess edits the fake's response, unless it is a refusal.
func OnSuccess(edit func(*Response)) Bug {
	return After(func(_ *Call, response *Response) {
		if response.OK() {
			edit(response)
		}
	})
}

// Drops removes fields from a successful response.
func Drops(paths ...string) Bug { return OnSuccess(func(r *Response) { r.Delete(paths...) }) }

// AcceptsAsIf answers a call that the fake refuses with the answer to a mended copy of it, as a lax server would.
func AcceptsAsIf(mend func(*Call)) Bug {
	return func(call *Call) *Response {
		response := call.Forward()
		if response.OK() {
			return response
		}
		mended := call.Clone()
		mend(mended)
		if retried := mended.Forward(); retried.OK() {
			return retried
		}
		return response
	}
}

// ReplacesStatus swaps one status for another, with a fault body to match, so that the status alone gives it away.
func ReplacesStatus(from, to int) Bug {
	return After(func(_ *Call, response *Response) {
		if response.Status == from {
			response.SetStatus(to)
		}
	})
}

var faultNames = map[int]string{
	http.StatusBadRequest: "badRequest", http.StatusUnauthorized: "unauthorized", http.StatusForbidden: "forbidden",
	http.StatusNotFound: "itemNotFound", http.StatusMethodNotAllowed: "badMethod",
	http.StatusRequestEntityTooLarge: "overLimit", http.StatusInternalServerError: "identityFault",
}

// SetStatus changes the status, and the code and name of the fault in the body, if there is one.
func (r *Response) SetStatus(status int) {
	r.Status = status
	if r.Node == nil || len(r.Children) == 0 || !r.Children[0].Has("code") {
		return
	}
	fault := r.Children[0]
	fault.Select("code")[0].Text = strconv.Itoa(status)
	if name, named := faultNames[status]; named && fault.Name != "error" {
		fault.Name = name
	}
}

// Shift moves the times at the paths, which are RFC 3339.
func (m *Message) Shift(by time.Duration, paths ...string) {
	for _, path := range paths {
		for _, node := range m.Select(path) {
			if instant, err := time.Parse(time.RFC3339Nano, node.Text); err == nil {
				node.Text = instant.Add(by).Format(time.RFC3339Nano)
			}
		}
	}
}

// Condition is a kind of request that a bug can hide in.
type Condition struct {
	Name  string
	Holds func(*Call) bool
}

// Where makes a condition.
func Where(name string, holds func(*Call) bool) Condition { return Condition{name, holds} }

// Method is the condition of one HTTP method.
func Method(method string) Condition {
	return Where(method, func(call *Call) bool { return call.Method == method })
}

// Methods is a condition for each of the methods.
func Methods(methods ...string) []Condition {
	conditions := make([]Condition, len(methods))
	for i, method := range methods {
		conditions[i] = Method(method)
	}
	return conditions
}

// Paths is a condition for each of the paths.
func Paths(paths ...string) []Condition {
	conditions := make([]Condition, len(paths))
	for i, path := range paths {
		conditions[i] = Where(path, func(call *Call) bool { return call.Path == path })
	}
	return conditions
}

// BodyHas is the condition of the requests whose body has something at a path.
func BodyHas(path string) Condition {
	return Where("with "+path, func(call *Call) bool { return call.Has(path) })
}

// HeaderHas is the condition of the requests in which a header contains some text.
func HeaderHas(name, text string) Condition {
	return Where(name+" "+text, func(call *Call) bool { return strings.Contains(call.Header.Get(name), text) })
}

// Not is everything outside a condition.
func Not(condition Condition) Condition {
	return Where("not "+condition.Name, func(call *Call) bool { return !condition.Holds(call) })
}

// All is where the conditions overlap.
func All(conditions ...Condition) Condition {
	names := make([]string, len(conditions))
	for i, condition := range conditions {
		names[i] = condition.Name
	}
	return Where(strings.Join(names, ", "), func(call *Call) bool {
		return !slices.ContainsFunc(conditions, func(condition Condition) bool { return !condition.Holds(call) })
	})
}

// Any holds where at least one of the conditions does.
func Any(conditions ...Condition) Condition {
	names := make([]string, len(conditions))
	for i, condition := range conditions {
		names[i] = condition.Name
	}
	return Where(strings.Join(names, " or "), func(call *Call) bool {
		return slices.ContainsFunc(conditions, func(condition Condition) bool { return condition.Holds(call) })
	})
}

// Only confines a bug to the requests that lie in all the conditions.
func (b Bug) Only(conditions ...Condition) Bug {
	overlap := All(conditions...)
	return func(call *Call) *Response {
		if !overlap.Holds(call) {
			return call.Forward()
		}
		return b(call)
	}
}
