package redact

import (
	_ "embed"
	"regexp"
	"strings"
)

// commonWords are those that Keystone's APIs, HTTP, logs and our own messages are made of.
//
//go:embed words.txt
var commonWords string

// isCommon reports whether a secret is likely to turn up by chance, on any server.
func isCommon(secret string) bool {
	const shortText, shortNumber, longestWord = 3, 4, 24
	return len(secret) <= shortText || len(secret) <= shortNumber && strings.Trim(secret, "0123456789") == "" ||
		len(secret) <= longestWord && occursIn(commonWords, secret)
}

const (
	quote = `(?:u?\\*["']|\[)`
	// A label ends as the name of a secret does, and a sign or a few words lead from it to the value.
	secretName = `(?:pass|password|passwd|passcode|pwd|secret|token|key|signature|credentials?|authorization|cookie)`
	assigned   = secretName + `(?:\W*id)?` + quote + `?[ \t]*(?:=>|[:=>])\s*`
	mentioned  = `(?:(?:password|passwd|secret)(?: is| was)?|bearer|-` + secretName + `)[ \t]+`
	afterUser  = `(?:://|(?:^|\s)(?:-u|--user)[ =]?` + quote + `?)[^\s/:@]*:`
)

var secretLabel = regexp.MustCompile(`(?i)(?:(?:` + assigned + `|` + mentioned + `)` + quote + `*|/tokens/|` + afterUser + `)$`)

// secretBelongs reports whether what stands between before and after is the whole of a labelled secret.
func secretBelongs(before, after string) bool {
	const labelLength = 100
	continues := inWord(after, 0) || len(after) > 1 && strings.ContainsAny(after[:1], "-_./") && inWord(after, 1)
	return !continues && secretLabel.MatchString(before[max(0, len(before)-labelLength):])
}
