package stepper

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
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
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(20 * time.Millisecond) {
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

// is waits until an expression of JavaScript is true.
func (b tab) is(expression string) {
	b.Helper()
	b.await("Boolean("+expression+")", "true")
}

// reads waits until the elements that a selector finds have just these texts, with | between them.
func (b tab) reads(selector, want string) {
	b.Helper()
	b.await(fmt.Sprintf("'«' + [...document.querySelectorAll(%q)].map(e => e.textContent).join('|') + '»'", selector), "«"+want+"»")
}

// shows waits until the first element that a selector finds is drawn, or is not.
func (b tab) shows(selector string, want bool) {
	b.Helper()
	b.await(fmt.Sprintf("Boolean(document.querySelector(%q)?.checkVisibility())", selector), fmt.Sprint(want))
}

func (b tab) click(selector string) {
	b.Helper()
	b.is(fmt.Sprintf("!document.body.classList.contains('stale') && document.querySelector(%q)", selector))
	b.evaluate(fmt.Sprintf("document.querySelector(%q).click(), ''", selector))
}

// visit opens an address in a fresh page.
func (b tab) visit(address string) {
	b.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
}
