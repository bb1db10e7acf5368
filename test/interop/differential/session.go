package differential

import (
	"cmp"
	"context"
	"encoding/base32"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// session plays steps on one server, and remembers the names that they bind.
type session struct {
	url string
	// fake is nil for Keystone.
	fake *fakeserver.Fake

	values         map[string]string // by name
	names          map[string]string // by value, former values included
	sent           int
	lastRevocation time.Time
	deadline       deadline
}

func newSession(url string, fake *fakeserver.Fake) *session {
	return &session{url: url, fake: fake, values: map[string]string{}, names: map[string]string{}, deadline: deadline{margin: firstMargin}}
}

var (
	namePattern = regexp.MustCompile(`@(#|[a-z][a-zA-Z0-9]*)`)
	// revokingPattern matches the requests that can revoke all the tokens of a user who lives on.
	revokingPattern = regexp.MustCompile(`^(PATCH /v3/users/|DELETE /v3/groups/|POST /v3/users/.*/password)`)

	client = &http.Client{
		Timeout:       2 * time.Minute,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
)

func (s *session) play(ctx context.Context, steps []step) ([]answer, error) {
	answers := make([]answer, len(steps))
	for i, step := range steps {
		var err error
		if answers[i], err = s.send(ctx, step); err != nil {
			return nil, fmt.Errorf("%s: %w", step, err)
		}
	}
	return answers, nil
}

func (s *session) send(ctx context.Context, step step) (answer, error) {
	s.sent++
	if step.waits {
		s.wait()
	}
	request, err := s.request(ctx, step)
	if err != nil {
		return answer{}, err
	}
	// Keystone's revocations also hit tokens issued later in the same second.
	if s.fake == nil && step.method == http.MethodPost && strings.Contains(step.path, "tokens") {
		time.Sleep(time.Until(s.lastRevocation.Truncate(time.Second).Add(time.Second)))
	}
	response, err := client.Do(request)
	if errors.Is(err, io.EOF) {
		// An exception that Keystone does not expect makes it hang up, or answer 500, depending on the web server.
		return answer{Status: http.StatusInternalServerError}, nil
	}
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return answer{}, err
	}

	var body any
	if response.Header.Get("Content-Type") == formType {
		body = formFields(string(text))
	} else if json.Unmarshal(text, &body) != nil && len(text) > 0 {
		body = "text that is not JSON"
	}
	if response.StatusCode < http.StatusMultipleChoices || response.Header.Get(receiptHeader) != "" {
		s.bind(step.bindings, response.Header, body)
		if revokingPattern.MatchString(step.method + " " + step.path) {
			s.lastRevocation = time.Now()
		}
	}
	return s.normalise(response, body), nil
}

func (s *session) request(ctx context.Context, step step) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, step.method, s.url+s.expand(step.path), strings.NewReader(s.expand(step.body)))
	if err != nil {
		return nil, err
	}
	if step.body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	if step.caller != "-" {
		request.Header.Set("X-Auth-Token", s.expand("@"+step.caller))
	}
	for name, value := range step.headers {
		request.Header.Set(name, s.expand(value))
	}
	signOAuth1(request)
	if s.fake != nil {
		err = s.exchangeClaims(request)
	}
	return request, err
}

func (s *session) expand(template string) string {
	return namePattern.ReplaceAllStringFunc(template, func(reference string) string {
		name := reference[1:]
		switch name {
		case "#":
			return strconv.Itoa(s.sent)
		case "seed":
			return base32.StdEncoding.EncodeToString([]byte(totpKey))
		case "soon":
			return s.soon().UTC().Format(time.RFC3339)
		case "passcode":
			return passcodeAt(time.Now())
		case "stalePasscode":
			return passcodeAt(time.Now().Add(-2 * time.Minute))
		}
		if value, ok := s.values[name]; ok {
			return value
		}
		return name
	})
}

func (s *session) bind(bindings []binding, header http.Header, body any) {
	for _, b := range bindings {
		value := cmp.Or(header.Get("X-Subject-Token"), header.Get(receiptHeader))
		if b.path != "" {
			value = textAt(body, b.path)
		} else if wrapper, ok := body.(map[string]any); ok && value == "" {
			for _, entity := range wrapper {
				value = textAt(entity, "id")
			}
		}
		s.values[b.name], s.names[value] = value, "@"+b.name
	}
}

// textAt follows a path such as roles.0.id, and returns "" if no string is there.
func textAt(value any, path string) string {
	for key := range strings.SplitSeq(path, ".") {
		switch container := value.(type) {
		case map[string]any:
			value = container[key]
		case []any:
			index, err := strconv.Atoi(key)
			if err != nil || index >= len(container) {
				return ""
			}
			value = container[index]
		default:
			return ""
		}
	}
	text, _ := value.(string)
	return text
}
