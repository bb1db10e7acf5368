package container_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"time"

	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/container"
)

func ExampleRun() {
	ctx := context.Background()
	keystone, err := container.Run(ctx, "fake-keystone:latest", container.WithTokenLifetime(10*time.Minute))
	defer testcontainers.TerminateContainer(keystone) //nolint:errcheck // a test would use CleanupContainer
	if err != nil {
		log.Print(err)
		return
	}

	authURL, err := keystone.AuthURL(ctx)
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println("log in as demo at", authURL)

	if _, err := keystone.Control(ctx, http.MethodPost, "/clock", `{"advance": "11m"}`); err != nil {
		log.Print(err)
	}
}
