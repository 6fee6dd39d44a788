package repl

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"
)

// An input gives lines: from a terminal with editing and history, or else as they come.
type input struct {
	editor  *liner.State
	history string // the file that keeps it, if there is a place for one
	plain   *bufio.Reader
	unread  []string
}

// errAborted is for a line that Ctrl-C ended.
var errAborted = liner.ErrPromptAborted

func newInput(in io.Reader, toTerminal bool) *input {
	if file, ok := in.(*os.File); !ok || file != os.Stdin || !toTerminal || !term.IsTerminal(int(file.Fd())) {
		return &input{plain: bufio.NewReaderSize(in, 1<<20)}
	}
	i := &input{editor: liner.NewLiner()}
	i.editor.SetCtrlCAborts(true)
	i.editor.SetMultiLineMode(true)
	// History is a convenience, so a failure to keep it is no error.
	if folder, err := os.UserCacheDir(); err == nil && os.MkdirAll(filepath.Join(folder, "rewrite"), 0o700) == nil {
		i.history = filepath.Join(folder, "rewrite", "history")
		if data, err := os.ReadFile(i.history); err == nil {
			_, _ = i.editor.ReadHistory(strings.NewReader(string(data)))
		}
	}
	return i
}

func (i *input) close() {
	if i.editor == nil {
		return
	}
	var history strings.Builder
	if _, err := i.editor.WriteHistory(&history); err == nil && i.history != "" {
		_ = os.WriteFile(i.history, []byte(history.String()), 0o600)
	}
	_ = i.editor.Close()
}

// line returns the next line, without its ending.
func (i *input) line(prompt string) (line string, err error) {
	if n := len(i.unread); n > 0 {
		line, i.unread = i.unread[n-1], i.unread[:n-1]
		return line, nil
	}
	if i.editor == nil {
		if line, err = i.plain.ReadString('\n'); line != "" {
			err = nil
		}
		return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\uFEFF"), err
	}
	if line, err = i.editor.Prompt(prompt); strings.TrimSpace(line) != "" {
		i.editor.AppendHistory(line)
	}
	return line, err
}

// ready reports whether a line can be had without waiting for it.
func (i *input) ready() bool { return len(i.unread) > 0 || i.plain != nil && i.plain.Buffered() > 0 }

// back makes a line the next one again.
func (i *input) back(line string) { i.unread = append(i.unread, line) }
