package main

import (
	"bufio"
	"io"
	"sync"
	"time"
)

const (
	// burstLines is how many lines of a batchPeriod are written one by one.
	burstLines  = 32
	batchPeriod = 20 * time.Millisecond
)

// batchWriter writes each line at once, so that a script finds a request in the log as soon as it has the reply.
// Only under load, where a system call per line would slow the fake down, does it gather lines.
type batchWriter struct {
	mu     sync.Mutex
	buffer *bufio.Writer
	// lines counts those of this period. While the load lasts it starts at burstLines, so that all are gathered.
	lines int
}

func newBatchWriter(out io.Writer) *batchWriter {
	return &batchWriter{buffer: bufio.NewWriterSize(out, 64<<10)}
}

func (w *batchWriter) Write(line []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.lines++; w.lines == 1 {
		time.AfterFunc(batchPeriod, w.endPeriod)
	}
	n, err := w.buffer.Write(append(w.buffer.AvailableBuffer(), line...)) // the copy lets line stay on the stack
	if err == nil && w.lines <= burstLines {
		err = w.buffer.Flush()
	}
	return n, err
}

func (w *batchWriter) endPeriod() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.lines > 2*burstLines {
		w.lines = burstLines
		time.AfterFunc(batchPeriod, w.endPeriod)
	} else {
		w.lines = 0
	}
	_ = w.buffer.Flush() // the next Write reports it
}

// flush writes what has been gathered.
func (w *batchWriter) flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.buffer.Flush() // there is nowhere left to report it
}
