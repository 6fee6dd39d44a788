// Package stepper is the stepper in the browser: a server on loopback, and an export
// to one file. Both use the viewer in the folder page, which only draws the slides
// that it is given.
//
// The server keeps nothing between requests. For each page of slides it runs the
// program again from the start, at the machine's speed.
package stepper

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"html/template"
	"io"
	"net"
	"net/http"
	"time"

	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/base/limit"
)

//go:embed page
var files embed.FS

// What one request may cost. The memory is that of the whole process.
const (
	requestBytes  = 512 << 10
	requestSteps  = 2_000_000 // for each phrase
	requestTime   = 15 * time.Second
	requestMemory = 1 << 30
	requestSlides = 100
	requestTerms  = 500             // of a graph
	calculusTime  = 2 * time.Second // for each phrase, since a step of a calculus may be slow
	atOnce        = 3
)

// A Start is what the editor holds at first.
type Start struct {
	Program       string `json:"program"`
	Syntax        string `json:"syntax"`
	Strategy      string `json:"strategy"`
	Order         string `json:"order"` // "" is that of the syntax
	Continuations string `json:"continuations"`

	Calculus string `json:"calculus,omitempty"` // its text, in place of the built-in language
	Name     string `json:"name,omitempty"`     // of its file; with this, even an empty text is a calculus
	Relation string `json:"relation,omitempty"`

	files map[string][]byte // that the calculus needed when it was opened
}

// A route answers one kind of request.
type route func(*request, context.Context) (any, error)

var routes = map[string]route{
	"load":    (*request).load,
	"slides":  (*request).slides,
	"seek":    (*request).seek,
	"row":     (*request).row,
	"choices": (*request).choices,
	"graph":   (*request).graph,
	"check":   (*request).check,
}

// writePage writes the page, up to where an export's slides follow.
func writePage(w io.Writer, data map[string]any) error {
	page, err := template.ParseFS(files, "page/page.html")
	if err != nil {
		return err
	}
	return page.Execute(w, data)
}

// Handler serves the stepper.
func Handler(start Start) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = writePage(w, map[string]any{"Title": "rewrite", "Start": start, "Examples": examples.All(), "Library": library()}) // only a closed connection fails it
	})
	assets, _ := files.ReadDir("page") // an embedded folder is always there
	for _, asset := range assets {
		if name := asset.Name(); name != "page.html" {
			mux.HandleFunc("GET /"+name, func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, files, "page/"+name) })
		}
	}
	slots := make(chan struct{}, atOnce)
	for name, answer := range routes {
		mux.Handle("POST /api/"+name, start.endpoint(slots, answer))
	}

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if origin := r.Header.Get("Origin"); !isLoopback(r.Host) || origin != "" && origin != "http://"+r.Host {
			http.Error(w, "only this machine's own page may use the stepper", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		mux.ServeHTTP(w, r)
	})
}

// isLoopback goes by the name alone, so that no DNS record can pass for this machine.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return host == "localhost" || host == "127.0.0.1" || host == "::1"
}

func (s Start) endpoint(slots chan struct{}, answer route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The body is read to its end, for only then does a closed connection cancel.
		var req request
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, requestBytes))
		if _, large := errors.AsType[*http.MaxBytesError](err); large {
			http.Error(w, "the program is over the stepper's limit of "+limit.Bytes(requestBytes).String(), http.StatusRequestEntityTooLarge)
			return
		}
		if err != nil || json.Unmarshal(body, &req) != nil {
			http.Error(w, "expected a request in JSON", http.StatusBadRequest)
			return
		}
		ctx, cancel := context.WithTimeoutCause(r.Context(), requestTime, limit.Error("reached the stepper's limit of "+requestTime.String()))
		defer cancel()
		select {
		case slots <- struct{}{}:
			defer func() { <-slots }()
		case <-ctx.Done():
			http.Error(w, "the stepper is busy", http.StatusServiceUnavailable)
			return
		}
		if req.Name == s.Name {
			req.files = s.files
		}
		result, err := answer(&req, ctx)
		if err != nil {
			result = map[string]problem{"error": req.problemOf(err)}
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(result) // only a closed connection fails it
	})
}

// Serve serves the stepper until the listener fails.
func Serve(listener net.Listener, start Start) error {
	server := &http.Server{Handler: Handler(start), ReadTimeout: 2 * requestTime, WriteTimeout: 3 * requestTime}
	return server.Serve(listener)
}
