package stepper

import (
	"context"
	"fmt"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rewrite/rewrite/internal/app/command"
	"github.com/rewrite/rewrite/internal/builtin"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view"
)

// A tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func newTab(t *testing.T) tab {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" && os.Getenv("REWRITE_NO_SKIP") == "" {
		t.Skip("no chromium or google-chrome on PATH, so the page is not tested")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1400, 900), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return tab{t, ctx}
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.Fatal(err)
	}
}

func (b tab) evaluate(script string) string {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// await waits until an expression of JavaScript gives a string that contains want.
func (b tab) await(expression, want string) (got string) {
	b.Helper()
	for deadline := time.Now().Add(40 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		if got = b.evaluate("String(" + expression + ")"); strings.Contains(got, want) {
			return got
		}
		if time.Now().After(deadline) {
			b.Fatalf("%s is %q, want %q", expression, got, want)
		}
	}
}

// see waits until the elements that a selector finds have some text between them.
func (b tab) see(selector, want string) {
	b.Helper()
	b.await(fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.textContent).join('')", selector), want)
}

func (b tab) set(id, value, event string) {
	b.Helper()
	b.evaluate(fmt.Sprintf("{ const e = document.getElementById(%q); e.value = %q; e.dispatchEvent(new Event(%q)); '' }", id, value, event))
}

const hostile = `print "</script><img src=x onerror=alert(1)>"; succ (Sk.k 0)`

func TestStepper(t *testing.T) {
	server := httptest.NewServer(Handler(Start{Program: hostile}))
	defer server.Close()
	b := newTab(t)

	// The program's text stays text.
	b.do(chromedp.Navigate(server.URL))
	b.see("#term .redex", `print "</script><img`)
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.see("#output", "</script><img")
	b.await("document.images.length", "0")

	// Load an example, and step both ways.
	b.set("example", "prefixes", "change")
	b.see("#position", "step 0 of 28")
	b.see("#types", "List[List[Int]]")
	b.see("#cps", "k2")
	b.do(chromedp.Click("#forward"), chromedp.KeyEvent(kb.ArrowRight))
	b.see("#rule", "match")
	b.do(chromedp.Click("#back"))
	b.see("#position", "step 1 of")

	// At a capture, the context that leaves is the value that arrives.
	b.do(chromedp.KeyEvent("c"))
	b.see("#rule", "Sλ")
	b.see("#before .captured", "1 :: ")
	b.see("#term .captured", "⌜1 :: □⌝⌜1 :: □⌝")
	b.set("continuations", "lambda", "change")
	b.see("#position", "step 0 of")
	b.set("slider", "8", "input")
	b.see("#term .captured", "λy.⟨")

	// Follow a shared link.
	link := b.await("location.href", "step=8")
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	b.see("#position", "step 8 of")
	b.see("#term .captured", "λy.⟨")

	// A link of format 1 opens for good.
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(server.URL+"/#v=1&program=1%3B%3B+%28%CE%BBx.7%29+%281%2F0%29&syntax=&strategy=cbn&continuations=context&style=2cps&phrase=1&step=1"))
	b.see("#term .contractum", "7")

	// The OCaml syntax brings its order, and a link keeps one that differs.
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(server.URL+"/#v=1&step=1&program="+url.QueryEscape("reset (fun () -> shift (fun k -> 1) + shift (fun k -> 2))")))
	b.see("#term", "⟨1⟩")
	b.set("syntax", "ocaml", "change")
	b.see("#term .redex", "k.2")
	b.await("location.href", "syntax=ocaml&strategy=cbv&order=rtl")
	b.set("order", "ltr", "change")
	link = b.await("location.href", "order=ltr")
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	b.see("#term .redex", "k.1")
	b.set("syntax", "rw", "change")
	b.set("strategy", "cbn", "change")

	// A syntax error is marked in place.
	b.set("program", "1 +\n  succ (2", "input")
	b.see("#problem", "Line 2, column 8: this ( is never closed")
	b.see("#backdrop mark", "(")

	// A diverging term leaves the page in use, and a long run is paged.
	b.set("program", "(λx.x x) (λx.x x)", "input")
	b.see("#term .redex", "(λx.x x) (λx.x x)")
	b.do(chromedp.KeyEvent(kb.End))
	b.see("#status", "Diverges")
	b.set("strategy", "cbv", "change")
	b.set("program", "let r = ref 0;; let rec f n = r := n; f (n + 1);; f 0", "input")
	b.await("document.getElementById('phrase').length", "2")
	b.evaluate("{ const e = document.getElementById('phrase'); e.selectedIndex = 1; e.onchange(); '' }")
	b.see("#position", "of 2,000,000")
	b.set("slider", "1000002", "input")
	b.see("#store .changed", "250000")
}

func TestExport(t *testing.T) {
	var html, errors strings.Builder
	s, _ := builtin.New(builtin.Config{Traced: true})
	program, err := s.Read(t.Context(), "</title>.rw", []byte(hostile))
	if err != nil {
		t.Fatal(err)
	}
	job := command.Job{Page: view.Page{Console: view.NewConsole(&html, &errors), Session: s}, Program: s.Adopt(program)}
	if exit := job.Trace(t.Context(), language.Range{}, NewExport(job, 0)); exit != command.OK || job.Flush() != nil {
		t.Fatal(errors.String())
	}
	path := filepath.Join(t.TempDir(), "trace.html")
	if err := os.WriteFile(path, []byte(html.String()), 0o666); err != nil {
		t.Fatal(err)
	}

	b := newTab(t)
	b.do(chromedp.Navigate("file://" + path))
	b.see("#position", "step 0 of 6")
	b.do(chromedp.Click("#seek"))
	b.see("#term .captured", "⌜succ □⌝")
	b.see("#output", "</script><img")
	b.see("#listing", hostile)
	b.await("document.images.length + performance.getEntriesByType('resource').length", "0")
}
