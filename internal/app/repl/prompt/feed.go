package prompt

import (
	"bytes"
	"io"
	"strings"
	"time"
)

// grace is how long a pause may be within text that comes all at once, as a paste
// or a file does. A longer one means that someone waits for an answer.
const grace = 20 * time.Millisecond

// A feed holds the input that has come and is not yet taken.
type feed struct {
	waiting []byte
	chunks  chan []byte
	err     error // why chunks was closed
}

// newFeed starts to read ahead, since only so can a read be given up after a time.
func newFeed(read func() ([]byte, error)) *feed {
	f := &feed{chunks: make(chan []byte, 64)}
	go func() {
		defer close(f.chunks)
		for f.err == nil {
			var chunk []byte
			if chunk, f.err = read(); len(chunk) > 0 {
				f.chunks <- chunk
			}
		}
	}()
	return f
}

func chunksOf(in io.Reader) func() ([]byte, error) {
	buffer := make([]byte, 64<<10)
	return func() ([]byte, error) {
		n, err := in.Read(buffer)
		return bytes.Clone(buffer[:n]), err
	}
}

// wait blocks until there is more input, or an error.
func (f *feed) wait() error {
	chunk, ok := <-f.chunks
	if !ok {
		return f.err
	}
	f.waiting = append(f.waiting, chunk...)
	return nil
}

// more takes in input that comes without a pause, and reports whether any did.
func (f *feed) more() bool {
	select {
	case chunk, ok := <-f.chunks:
		f.waiting = append(f.waiting, chunk...)
		return ok
	case <-time.After(grace):
		return false
	}
}

// peek returns the line that starts at an offset in the waiting input, or as much
// of it as has come, and the offset of the next. That is the same if nothing has.
func (f *feed) peek(start int) (line string, next int) {
	for next = start; ; {
		if i := bytes.IndexByte(f.waiting[next:], '\n'); i >= 0 {
			return string(f.waiting[start : next+i]), next + i + 1
		}
		if next = len(f.waiting); !f.more() {
			return string(f.waiting[start:]), next
		}
	}
}

// line takes the next line, without its ending.
func (f *feed) line() (string, error) {
	end := 0
	for {
		if i := bytes.IndexByte(f.waiting[end:], '\n'); i >= 0 {
			end += i + 1
			break
		}
		end = len(f.waiting)
		if err := f.wait(); err != nil && end == 0 {
			return "", err
		} else if err != nil {
			break
		}
	}
	return strings.TrimPrefix(strings.TrimRight(f.take(end), "\r\n"), "\uFEFF"), nil
}

func (f *feed) take(n int) string {
	text := string(f.waiting[:n])
	f.waiting = f.waiting[n:]
	return text
}
