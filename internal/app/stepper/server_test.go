package stepper

import (
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func post(ctx context.Context, path, body string, change func(*http.Request)) *httptest.ResponseRecorder {
	r := httptest.NewRequestWithContext(ctx, "POST", "http://127.0.0.1:7412"+path, strings.NewReader(body))
	if change != nil {
		change(r)
	}
	w := httptest.NewRecorder()
	Handler(Start{}).ServeHTTP(w, r)
	return w
}

func TestGuards(t *testing.T) {
	origin := func(value string) func(*http.Request) { return func(r *http.Request) { r.Header.Set("Origin", value) } }
	for name, c := range map[string]struct {
		path, body string
		change     func(*http.Request)
		status     int
	}{
		"own origin":     {"/api/load", "{}", origin("http://127.0.0.1:7412"), 200},
		"foreign origin": {"/api/load", "{}", origin("http://example.test"), 403},
		"another port":   {"/api/load", "{}", origin("http://127.0.0.1:1"), 403},
		"foreign host":   {"/api/load", "{}", func(r *http.Request) { r.Host = "localhost.example.test:7412" }, 403},
		"too large":      {"/api/load", `{"program":"` + strings.Repeat(" ", requestBytes) + `"}`, nil, 413},
		"not JSON":       {"/api/load", "1 +", nil, 400},
		"another file":   {"/server.go", "", func(r *http.Request) { r.Method = "GET" }, 404},
		"odd numbers":    {"/api/slides", `{"program":"1","from":-5,"count":-1,"width":-9,"phrase":0}`, nil, 200},
	} {
		if got := post(t.Context(), c.path, c.body, c.change).Code; got != c.status {
			t.Errorf("%s: status %d, want %d", name, got, c.status)
		}
	}
}

func TestAPageIsBounded(t *testing.T) {
	var page struct{ Slides []struct{ Step int } }
	w := post(t.Context(), "/api/slides", `{"program":"let rec f n = 1 + f (n + 1);; f 0","phrase":1,"from":300000,"count":99999}`, nil)
	if err := json.Unmarshal(w.Body.Bytes(), &page); err != nil || len(page.Slides) != requestSlides || page.Slides[0].Step != 300_000 {
		t.Errorf("%v: %.300s", err, w.Body)
	}
}

func TestACancelledRequestStopsItsWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := request{Start: Start{Program: "let rec f n = f (n + 1);; f 0"}}
	s, program, _ := r.read(ctx)
	r.pass(ctx, s, program.Phrases[0])
	cancel()
	if result := r.pass(ctx, s, program.Phrases[1]); result.Err != context.Canceled || result.Steps > 0 {
		t.Errorf("%v after %d steps", result.Err, result.Steps)
	}
}
