package main

import (
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"
)

// FuzzLogHandler holds the short cut to slog's own text.
func FuzzLogHandler(f *testing.F) {
	for i, seed := range []string{"demo", "", "two words", "a=b", `"`, `back\slash`, "line\nbreak", "\x7f", "zoë", "\xff"} {
		f.Add(seed, uint32(i)*100_999_999, int8(i-2))
	}
	f.Fuzz(func(t *testing.T, text string, nanoseconds uint32, zone int8) {
		at := time.Date(2030, 1, 2, 3, 4, 5, int(nanoseconds), time.FixedZone("", int(zone)*600))
		for message, value := range map[string]any{"request": text, text: 404, "failure": errors.New(text)} {
			record := slog.NewRecord(at, slog.LevelInfo, message, 0)
			record.Add("value", value, "status", 200)
			var got, want strings.Builder
			must(t, newLogHandler(newBatchWriter(&got), slog.LevelInfo).Handle(t.Context(), record))
			must(t, slog.NewTextHandler(&want, nil).Handle(t.Context(), record))
			if got.String() != want.String() {
				t.Errorf("got %q, want %q", &got, &want)
			}
		}
	})
}
