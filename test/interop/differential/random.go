package differential

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

var (
	choicePattern = regexp.MustCompile(`<([^<>]*)>`)
	weightPattern = regexp.MustCompile(`^(\d+) (.*)`)
)

// randomScript writes a script from a grammar. The grammar's lines without a weight open the script. The rest of it
// is drawn from the lines that start with a weight, where <a|b> is a or b, and $1 repeats the line's first choice.
func randomScript(grammar string, seed uint64, length int) string {
	var script strings.Builder
	var moves []string
	for line := range strings.Lines(grammar) {
		move := weightPattern.FindStringSubmatch(line)
		if move == nil {
			script.WriteString(line)
			continue
		}
		weight, _ := strconv.Atoi(move[1])
		for range weight {
			moves = append(moves, move[2])
		}
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for range length {
		fmt.Fprintln(&script, choose(moves[random.IntN(len(moves))], random))
	}
	return script.String()
}

func choose(move string, random *rand.Rand) string {
	var chosen []string
	line := choicePattern.ReplaceAllStringFunc(move, func(choice string) string {
		options := strings.Split(choice[1:len(choice)-1], "|")
		chosen = append(chosen, options[random.IntN(len(options))])
		return chosen[len(chosen)-1]
	})
	if len(chosen) > 0 {
		line = strings.ReplaceAll(line, "$1", chosen[0])
	}
	return strings.Join(strings.Fields(line), " ")
}
