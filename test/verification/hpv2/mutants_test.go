package hpv2

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	var m mutants
	for _, add := range []func(*mutants){
		loginMutants, loginRefusalMutants, leaseMutants, catalogMutants, swiftMutants, validationMutants, filterMutants,
		ec2Mutants, ec2RefusalMutants, refreshMutants, rescopeMutants, revocationMutants, replyMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.HPV2)
}

// mutants are broken servers that keep a record of the tokens they have issued, as a real one does.
type mutants struct{ mutation.Mutants }

// add declares a bug once in each combination of corners, taking one from each list.
func (m *mutants) add(breaks reports.RequirementID, name string, bug mutation.Bug, lists ...corners) {
	if len(lists) == 0 {
		m.Add(breaks, name, mutation.Chain(bug, recordTokens))
		return
	}
	for _, corner := range lists[0] {
		m.add(breaks, name+" ["+corner.Name+"]", bug.Only(corner), lists[1:]...)
	}
}

// addRefusal declares three ways to break a rule that an operation refuses something with a status: to let it
// through in one corner, to refuse it with a 500, and to refuse everything.
func (m *mutants) addRefusal(breaks reports.RequirementID, what string, operation corners, status int, lists ...corners) {
	m.add(breaks, "accepts "+what, admit(status).Only(operation...), lists...)
	m.add(breaks, "answers "+what+" with 500", mutation.ReplacesStatus(status, http.StatusInternalServerError), operation)
	m.add(breaks, "refuses everything", mutation.Refuses(status), operation)
}
