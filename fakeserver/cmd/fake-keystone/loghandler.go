package main

import (
	"context"
	"log/slog"
	"strconv"
	"strings"
	"time"
)

// logHandler is slog's text handler with a short cut for the usual line, in which nothing needs quotes. The general
// code takes as long to write that line as the fake takes to look up a token.
type logHandler struct {
	slog.Handler
	out *batchWriter
}

func newLogHandler(out *batchWriter, level slog.Level) logHandler {
	return logHandler{slog.NewTextHandler(out, &slog.HandlerOptions{Level: level}), out}
}

func (h logHandler) Handle(ctx context.Context, r slog.Record) error {
	var space [256]byte
	line := appendTime(append(space[:0], "time="...), r.Time)
	line = append(append(line, " level="...), r.Level.String()...)
	line = append(append(line, " msg="...), r.Message...)
	plain := isPlain(r.Message)
	r.Attrs(func(a slog.Attr) bool {
		line = append(append(append(line, ' '), a.Key...), '=')
		switch a.Value.Kind() {
		case slog.KindInt64:
			line = strconv.AppendInt(line, a.Value.Int64(), 10)
		case slog.KindString:
			line, plain = append(line, a.Value.String()...), plain && isPlain(a.Value.String())
		default:
			plain = false
		}
		return plain
	})
	if !plain {
		return h.Handler.Handle(ctx, r)
	}
	_, err := h.out.Write(append(line, '\n'))
	return err
}

// appendTime writes milliseconds by way of RFC3339Nano, which has a fast path in package time. That format drops
// trailing zeros, so a fourth digit is added and then cut out.
func appendTime(line []byte, t time.Time) []byte {
	end := len(line) + len("2006-01-02T15:04:05.000")
	line = t.Truncate(time.Millisecond).Add(time.Millisecond/10).AppendFormat(line, time.RFC3339Nano)
	return append(line[:end], line[end+1:]...)
}

func isPlain(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(c rune) bool { return c <= ' ' || c > '~' || c == '"' || c == '=' })
}
