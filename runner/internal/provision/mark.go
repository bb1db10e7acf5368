package provision

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

const (
	namePrefix = "conformance-"
	runLength  = 8
	// runAlphabet is that of rand.Text, in lower case.
	runAlphabet = "abcdefghijklmnopqrstuvwxyz234567"
	markFormat  = "Made by keystone-conformance run %s at %s and removed by its cleanup command."
)

// Mark tells the resources of one run from all others. It is written into the description of each.
type Mark struct {
	Run     string
	Started time.Time
}

// NewMark returns the mark of a run that starts now.
func NewMark() Mark {
	return Mark{Run: strings.ToLower(rand.Text()[:runLength]), Started: time.Now().UTC().Truncate(time.Second)}
}

// Suffix ends the name of each resource of the run.
func (m Mark) Suffix() string { return "-" + m.Run }

// Throwaways tells the specs how to put the mark on what they create.
func (m Mark) Throwaways() *target.Throwaways {
	return &target.Throwaways{NameSuffix: m.Suffix(), Description: m.description()}
}

func (m Mark) description() string {
	return fmt.Sprintf(markFormat, m.Run, m.Started.Format(time.RFC3339))
}

// markOf reads a resource's mark. Description and name must agree, so that a copy of one of them claims nothing.
func markOf(resource admin.Resource) (mark Mark, ours bool) {
	var started string
	if _, err := fmt.Sscanf(resource.Description, markFormat, &mark.Run, &started); err != nil {
		return mark, false
	}
	mark.Started, _ = time.Parse(time.RFC3339, started) // a bad time fails the comparison below
	name := cmp.Or(resource.Name, string(resource.ID))
	return mark, resource.Description == mark.description() && isOurs(name) && strings.HasSuffix(name, mark.Suffix())
}

func isOurs(name string) bool { return strings.HasPrefix(name, namePrefix) }
