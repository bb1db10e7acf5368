package container

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// ControlToken returns the bearer token of the control routes.
func (c *Container) ControlToken() string { return c.controlToken }

// Control calls a route below /_control, such as "/clock", and returns the reply's body. The request's body may be
// empty. A refusal is an error that holds the fake's reason.
func (c *Container) Control(ctx context.Context, method, route, body string) ([]byte, error) {
	root, err := c.ControlURL(ctx)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, method, root+"/"+strings.TrimPrefix(route, "/"), strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+c.controlToken)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err != nil {
		return nil, err
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		return nil, fmt.Errorf("%s %s: %s: %s", method, request.URL.Path, response.Status, bytes.TrimSpace(reply))
	}
	return reply, nil
}
