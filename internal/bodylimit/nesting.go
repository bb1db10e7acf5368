package bodylimit

// JSONNestsDeeper reports whether JSON has more than so many arrays and objects inside one another. It does not check
// the syntax, and so costs far less than parsing.
func JSONNestsDeeper[Text string | []byte](body Text, limit int) bool {
	depth, inString := 0, false
	for at := 0; at < len(body) && depth <= limit; at++ {
		switch c := body[at]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			at++
		case inString:
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
	return depth > limit
}
