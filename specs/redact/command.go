package redact

import (
	"regexp"
	"strings"
)

// Each pattern finds the secret in an argument, which has the argument before it in front, with a space between.
var secretArguments = []*regexp.Regexp{
	regexp.MustCompile(`(?i)\b(?:bearer|authorization:\s*basic)\s+([^\s"']+)`),
	regexp.MustCompile(`(?i)(?:pass|password|passwd|secret|token|(?:api|auth)[-_]?key)["']?\s*[:=]\s*["']?([^\s"'&]+)`),
	regexp.MustCompile(`(?i)(?:^|\s)--?(?:\w+-)*(?:pass|password|passwd|secret|token|api-?key)\s+["']?([^\s"'-][^\s"']*)`),
	regexp.MustCompile(`://[^\s/:@]*:([^\s/]+)@`),
	regexp.MustCompile(`(?:^|\s)(?:-u|--user)[ =]["']?[^\s/:@]*:([^\s"']+)`),
}

// AddArguments remembers what the arguments of a program show to be secrets, as in "--token X", "Bearer X" or a
// URL with a password.
func (r *Redactor) AddArguments(words []string) {
	previous := ""
	for _, word := range words {
		for _, pattern := range secretArguments {
			for _, found := range pattern.FindAllStringSubmatch(previous+" "+word, -1) {
				if !strings.HasPrefix(found[1], "$") { // a variable, for a shell to expand
					r.Add(Secret, found[1])
				}
			}
		}
		previous = word
	}
}

var nameFlag = regexp.MustCompile(`(?i)^-(l|u|.*(user|name|project|domain|role))$`)

// Argument is Text for an argument of a program, which follows the argument previous. One that is a secret from end
// to end is taken to be meant as such, unless it is given as a name.
func (r *Redactor) Argument(previous, word string) string {
	r.mu.RLock()
	whole := r.secrets[word]
	r.mu.RUnlock()
	if whole != nil && !nameFlag.MatchString(previous) {
		return whole.alias
	}
	return r.Field(previous, word)
}
