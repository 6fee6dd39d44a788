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

//go:embed page/page.html page/style.css page/viewer.js page/editor.js
var files embed.FS

// What one request may cost. The memory is that of the whole process.
const (
	requestBytes  = 512 << 10
	requestSteps  = 2_000_000 // for each phrase
	requestTime   = 15 * time.Second
	requestMemory = 1 << 30
	requestSlides = 100
	atOnce        = 3
)

// A Start is what the editor holds at first.
type Start struct {
	Program       string `json:"program"`
	Syntax        string `json:"syntax"`
	Strategy      string `json:"strategy"`
	Order         string `json:"order"` // "" is that of the syntax
	Continuations string `json:"continuations"`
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
		_ = writePage(w, map[string]any{"Title": "rewrite", "Start": start, "Examples": examples.All()}) // only a closed connection fails it
	})
	for _, name := range []string{"style.css", "viewer.js", "editor.js"} {
		mux.HandleFunc("GET /"+name, func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, files, "page/"+name) })
	}
	slots := make(chan struct{}, atOnce)
	mux.Handle("POST /api/load", endpoint(slots, (*request).load))
	mux.Handle("POST /api/slides", endpoint(slots, (*request).slides))
	mux.Handle("POST /api/seek", endpoint(slots, (*request).seek))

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

func endpoint(slots chan struct{}, answer func(*request, context.Context) any) http.Handler {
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
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(answer(&req, ctx)) // only a closed connection fails it
	})
}

// Serve serves the stepper until the listener fails.
func Serve(listener net.Listener, start Start) error {
	server := &http.Server{Handler: Handler(start), ReadTimeout: 2 * requestTime, WriteTimeout: 3 * requestTime}
	return server.Serve(listener)
}
