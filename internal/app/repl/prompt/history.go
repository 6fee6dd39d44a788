package prompt

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const historySize = 1000

// A history is the entries so far, masked, oldest first. Its file has one on each
// line. It is a convenience, so a failure to keep it is no error.
type history struct {
	path    string
	entries []string
}

func loadHistory() *history {
	h := &history{}
	if folder, err := os.UserCacheDir(); err == nil && os.MkdirAll(filepath.Join(folder, "rewrite"), 0o700) == nil {
		h.path = filepath.Join(folder, "rewrite", "history")
	}
	data, _ := os.ReadFile(h.path)
	for line := range strings.Lines(string(data)) {
		h.entries = append(h.entries, mask(strings.TrimRight(line, "\r\n")))
	}
	if extra := len(h.entries) - historySize; extra > 0 {
		h.entries = h.entries[extra:]
		_ = os.WriteFile(h.path, []byte(strings.Join(h.entries, "\n")+"\n"), 0o600)
	}
	return h
}

// record appends to the file at once, so that two REPLs keep each other's entries.
func (h *history) record(entry string) {
	if entry = mask(entry); h.Len() > 0 && h.At(0) == entry {
		return
	}
	h.entries = append(h.entries, entry)
	if file, err := os.OpenFile(h.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_, _ = file.WriteString(entry + "\n")
		_ = file.Close()
	}
}

// search finds the last entry before an index that contains some text, or else -1.
func (h *history) search(text string, before int) int {
	for i, entry := range slices.Backward(h.entries[:before]) {
		if strings.Contains(entry, text) {
			return i
		}
	}
	return -1
}

// Add ignores the lines that the editor offers, since an entry may have several.
func (h *history) Add(string) {}

func (h *history) Len() int { return len(h.entries) }

func (h *history) At(age int) string { return h.entries[len(h.entries)-1-age] }
