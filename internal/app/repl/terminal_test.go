//go:build unix

package repl

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/rewrite/rewrite/internal/view"
)

// A terminal is the user's side of a pseudo-terminal with a REPL on it.
type terminal struct {
	*testing.T
	keyboard *os.File
	screen   chan string
	unseen   string
}

func privateCache(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("TERM", "xterm")
	t.Setenv("NO_COLOR", "1")
}

func openTerminal(t *testing.T) *terminal {
	keyboard, tty, err := pty.Open()
	if err != nil {
		t.Skip("there are no pseudo-terminals:", err)
	}
	term := &terminal{T: t, keyboard: keyboard, screen: make(chan string, 1<<12)}
	go func() {
		for buffer := make([]byte, 1<<16); ; {
			n, err := keyboard.Read(buffer)
			if err != nil {
				return
			}
			term.screen <- string(buffer[:n])
		}
	}()
	done := make(chan error, 1)
	go func() { done <- New(view.NewConsole(tty, tty), Config{}).Run(tty) }()
	t.Cleanup(func() {
		if !t.Failed() {
			term.leave(done)
		}
		_, _ = keyboard.Close(), tty.Close()
	})
	term.await("> ")
	return term
}

// await returns what the screen shows up to the first of these texts that it has.
func (t *terminal) await(texts ...string) string {
	t.Helper()
	for {
		for _, text := range texts {
			if before, after, ok := strings.Cut(t.unseen, text); ok {
				t.unseen = after
				return before + text
			}
		}
		select {
		case more := <-t.screen:
			t.unseen += more
		case <-time.After(5 * time.Second):
			t.Fatalf("expected %q on the screen, found %q", texts, t.unseen)
		}
	}
}

// press sends keys, and then awaits each of some texts in turn.
func (t *terminal) press(keys string, texts ...string) {
	t.Helper()
	if _, err := t.keyboard.WriteString(keys); err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		t.await(text)
	}
}

// leave presses Ctrl-D until the REPL is done. Once may not do: the kernel turns
// the key into a NUL if the terminal becomes raw before the key is read.
func (t *terminal) leave(done <-chan error) {
	for range 50 {
		t.press("\x04")
		select {
		case err := <-done:
			if err != nil {
				t.Error(err)
			}
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
	t.Error("Ctrl-D does not end the REPL")
}

const (
	up    = "\x1b[A"
	ready = "\x1b[?2004h> " // a first prompt
)

func TestPhrasesAtTerminal(t *testing.T) {
	privateCache(t)
	for _, text := range wholePhrases {
		keys := strings.ReplaceAll(text, "\n", "\r") + "\r\r"
		t.Run("pasted", func(t *testing.T) { openTerminal(t).press(keys, "42\r\n"+ready) })
		t.Run("bracketed", func(t *testing.T) { openTerminal(t).press("\x1b[200~"+keys+"\x1b[201~", "42\r\n"+ready) })
		t.Run("typed", func(t *testing.T) {
			term, shown := openTerminal(t), ""
			for line := range strings.SplitSeq(text+"\n", "\n") {
				term.press(line+"\r", "\r\n")
				shown += term.await(ready, "| ")
			}
			if !strings.Contains(shown, "42\r\n"+ready) {
				t.Errorf("%q shows %q", text, shown)
			}
		})
	}
}

func TestLongPastedLine(t *testing.T) {
	privateCache(t)
	openTerminal(t).press("\x1b[200~0"+strings.Repeat(" + 1", 3000)+"\x1b[201~\r", "\n3000\r\n", ready)
}

func TestHistory(t *testing.T) {
	privateCache(t)
	cache, _ := os.UserCacheDir()
	if err := os.CopyFS(filepath.Join(cache, "rewrite"), os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	t.Run("first", func(t *testing.T) {
		term := openTerminal(t)
		term.press(up+"\r", "\n42\r\n", ready)
		term.press("1 + # one\r\t2;;\r", "\n3\r\n", ready)
		term.press(up, "1 + # one↵ 2;;")
		term.press("\r", "\n3\r\n", ready)
		term.press("(1 +\r", "| ")
		term.press("\x03", ready)
	})
	t.Run("second", func(t *testing.T) {
		term := openTerminal(t)
		term.press(up+"\r", "\n3\r\n", ready)
		term.press("x.x\x12\r", "\n42\r\n", ready)
	})
}

func TestCompletion(t *testing.T) {
	privateCache(t)
	term := openTerminal(t)
	term.press("let double x = 2 * x\r", ready)
	term.press("(λx.dou\t", "double")
	term.press(" x) 21\r", "\n42\r\n", ready)
	term.press(":s\t", ":set", ":step")
	term.press("e\t", ":set")
	term.press(" ord\t", "order")
	term.press(" r\t", "rtl")
	term.press("\r", ready)
	term.press(":set\r", "order          rtl", ready)
	term.press(":load testd\t", "testdata/")
	term.press("\x03", ready)
}
