package main

import (
	"bufio"
	"io"
	"sync"
	"time"
)

const (
	// burstLines is how many lines are written one by one in each batchPeriod.
	burstLines  = 32
	batchPeriod = 20 * time.Millisecond
)

// batchWriter writes each line at once, so that a script finds a request in the log as soon as it has the reply.
// Only under load, where a system call per line would slow the fake down, does it gather lines.
type batchWriter struct {
	mu     sync.Mutex
	buffer *bufio.Writer
	lines  int // in this period
}

func newBatchWriter(out io.Writer) *batchWriter {
	return &batchWriter{buffer: bufio.NewWriterSize(out, 32<<10)}
}

func (w *batchWriter) Write(line []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.lines++; w.lines == 1 {
		time.AfterFunc(batchPeriod, w.flush)
	}
	n, err := w.buffer.Write(line)
	if err == nil && w.lines <= burstLines {
		err = w.buffer.Flush()
	}
	return n, err
}

// flush ends the period.
func (w *batchWriter) flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.lines = 0
	_ = w.buffer.Flush() // the next Write reports it
}
