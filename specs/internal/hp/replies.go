package hp

import (
	"net/http"
	"strings"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Named is the id and name that a reply should give a user, project or domain. Both are empty for none.
type Named struct{ ID, Name string }

// ExpectAt asserts the id and name at a path.
func (n Named) ExpectAt(reply *check.Reply, path string) {
	reply.ExpectText(path + ".id").To(gomega.Equal(n.ID))
	reply.ExpectText(path + ".name").To(check.BeNamed(n.Name))
}

// IsAnotherAt tells a reply that has something else at the path from one that only gets a field of it wrong.
func (n Named) IsAnotherAt(reply *check.Reply, path string) bool {
	id, name := reply.Node.At(path+".id").Text(), reply.Node.At(path+".name").Text()
	return id != "" && name != "" && id != n.ID && !strings.EqualFold(name, n.Name)
}

// IsSuccess reports whether a client would take the status for a success.
func IsSuccess(reply *check.Reply) bool {
	return reply.Status >= http.StatusOK && reply.Status < http.StatusMultipleChoices
}

// ExpectJSON asserts that the body, if the status has one, can be read as JSON.
func ExpectJSON(reply *check.Reply) {
	if reply.Status != http.StatusNoContent && !reply.Exists() {
		reply.Expect("the body's format", "not JSON").To(gomega.Equal("JSON"))
	}
}

// FirstWorking returns the usual way to do a thing, which is the first. Only where the requirement that judges the
// ways fails does it try them, for one that lets the other requirements be judged.
func FirstWorking[Way any](c *check.C, judge reports.RequirementID, ways []Way, request func(Way) check.Request) Way {
	if !c.FailsInRun(judge) {
		return ways[0]
	}
	return check.Once(c, "the way past "+string(judge), func() Way {
		for _, way := range ways {
			if IsSuccess(c.Send(request(way))) {
				return way
			}
		}
		return ways[0]
	})
}

// ExpectWellFormed asserts that the body can be read in the format that was asked for.
func ExpectWellFormed(reply *check.Reply) {
	if !reply.Exists() {
		// Reading from the body ties the failure to the violation that the schema has found.
		reply.Expect("the body", reply.At("root")).To(check.Be("well-formed "+reply.Format.String(), gomega.Not(gomega.BeZero())))
	}
}
