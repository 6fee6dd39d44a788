package builtin

import (
	"math"
	"slices"
	"testing"

	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/language"
	"github.com/rewrite/rewrite/internal/view/layout"
	"github.com/rewrite/rewrite/plug"
)

func TestKeptFramesPrintAsTheWholeTermDoes(t *testing.T) {
	programs := []string{
		"let rec up n = if n = 0 then [] else n :: (λx.x) (up (n - 1));; [up 12, up 2]",
		"let (++) a b = a + b;; let id x = x;; id (++) (id 1) (id 2) ++ id id id 3 ++ (++) (id 4) 5",
		"let f x = x;; (λg.λf.g f) f (f 1) + (λg.(f 2; λf.g f)) f 3", // binders are renamed
		"let f x = x;; (λg.(f 2; λf.g f)) f 3 + (λf'.f') 4 + (λg.λf.λf''.g f) f 5 6",
		"let id x = x;; (id 1, Some (id 2), id 3, 4, id 5, (id 6; id 7; let y = id 8 in id y; y))",
	}
	for _, example := range examples.All() {
		programs = append(programs, example.Text)
	}
	zooms := []layout.Zoom{{Frames: math.MaxInt}, {Frames: 10, Bytes: 24, RedexBytes: 1000}, {Frames: 3, Bytes: 1, RedexBytes: 30}}
	for i, program := range programs {
		o := layout.Options{ASCII: i%2 == 1, Expand: i%3 == 1}
		follow(t, program, func(_ *Session, step *language.Step) {
			if !step.HasRedex || step.Number > 150 {
				return
			}
			p := step.State.(*Point)
			for _, zoom := range zooms {
				got, want := &layout.Writer{Options: o, Zoom: zoom}, &layout.Writer{Options: o, Zoom: zoom}
				p.Draw(got)
				writer{want}.whole(p, zoom.Frames)
				if !slices.Equal(got.Tokens(), want.Tokens()) || got.Elided() != want.Elided() {
					t.Fatalf("at %v:\n got %s\nwant %s", zoom, layout.Line(got.Tokens()), layout.Line(want.Tokens()))
				}
			}
			fields, _, _ := p.Fields(o)
			got := fields[0].Value
			if text, ok := got.(*[]byte); ok {
				got = string(*text)
			}
			if want, _ := Printer(o).Text(plug.Plug(p.Focus)); got != want {
				t.Fatalf("\n got %s\nwant %s", got, want)
			}
		})
	}
}
