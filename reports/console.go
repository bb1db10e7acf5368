package reports

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// Console shows a run to a person. It never moves the cursor, and uses colour only on a terminal without NO_COLOR.
type Console struct {
	out     io.Writer
	verbose bool
	colour  bool

	mu      sync.Mutex
	redact  func(string) string
	profile Profile // of the progress line
	marks   int     // on the progress line, which is open unless this is zero
	// current is the requirement whose checks are running, and worst is the worst of them so far.
	current Requirement
	worst   Case
}

// NewConsole returns a console on out. A verbose one shows every exchange, and shortens nothing.
func NewConsole(out io.Writer, verbose bool) *Console {
	file, isFile := out.(*os.File)
	colour := isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	return &Console{out: out, verbose: verbose, colour: colour}
}

// Redact passes every later note through a function that hides secrets. Results come with theirs hidden.
func (c *Console) Redact(hide func(string) string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.redact = hide
}

// Notef shows one line, such as what is being tested or waited for.
func (c *Console) Notef(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endProgress()
	note := fmt.Sprintf(format, args...)
	if c.redact != nil {
		note = c.redact(note)
	}
	c.printf("%s\n", plaintext.Line(note))
}

const marksPerLine = 96

var marks = map[Status]string{Passed: ".", Failed: "F", Error: "E", Warned: "w", Skipped: "s", Unsupported: "-"}

// Progress takes note that a check has ended. Unless it is verbose, the console shows one mark for each requirement.
func (c *Console) Progress(requirement Requirement, check Case) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.verbose {
		c.transcript(requirement, check)
		return
	}
	if requirement.ID != c.current.ID {
		c.markCurrent()
		c.current, c.worst = requirement, check
	} else if worstFirst(check, c.worst) < 0 {
		c.worst = check
	}
}

func (c *Console) markCurrent() {
	if c.current.ID == "" {
		return
	}
	if c.current.Profile != c.profile || c.marks == marksPerLine {
		c.endLine()
	}
	if c.marks == 0 {
		c.printf("%-14s", c.current.Profile)
	}
	c.profile, c.current = c.current.Profile, Requirement{}
	c.marks++
	c.printf("%s", c.paint(statusColours[c.worst.Status], marks[c.worst.Status]))
}

func (c *Console) transcript(requirement Requirement, check Case) {
	e := &explanation{detail: complete}
	e.field("Reason", check.Reason)
	for _, exchange := range check.Exchanges {
		e.exchange(exchange)
	}
	c.printf("%s %s%s\n%s", c.label(check.Status), requirement.ID, check.tag(), indent(e.String()))
}

// tag names a case after its requirement's id.
func (c Case) tag() string {
	if c.Name == "" {
		return ""
	}
	return " [" + plaintext.Line(c.Name) + "]"
}

func (c *Console) endProgress() {
	c.markCurrent()
	c.endLine()
}

func (c *Console) endLine() {
	if c.marks > 0 {
		c.printf("\n")
		c.marks = 0
	}
}

// logCommands disarms what CI systems obey anywhere in a line of a job's log.
var logCommands = strings.NewReplacer("##[", `#\x23[`, "##vso[", `#\x23vso[`, "##teamcity[", `#\x23teamcity[`)

// printf drops errors: a closed pipe must not keep a run from cleaning up and writing its reports.
func (c *Console) printf(format string, args ...any) {
	_, _ = logCommands.WriteString(c.out, fmt.Sprintf(format, args...))
}

type colour string

const (
	red    colour = "31"
	green  colour = "32"
	yellow colour = "33"
	cyan   colour = "36"
	bold   colour = "1"
)

var (
	statusColours  = map[Status]colour{Passed: green, Failed: red, Error: red, Known: yellow, Warned: yellow, Skipped: cyan}
	verdictColours = map[Verdict]colour{Conformant: green, Incomplete: yellow, Nonconformant: red}
)

func (c *Console) paint(with colour, text string) string {
	if !c.colour || with == "" {
		return text
	}
	return "\x1b[" + string(with) + "m" + text + "\x1b[0m"
}

func (c *Console) label(status Status) string {
	return c.paint(statusColours[status], strings.ToUpper(string(status)))
}

func indent(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if line != "\n" {
			out.WriteString("  ")
		}
		out.WriteString(line)
	}
	return out.String()
}
