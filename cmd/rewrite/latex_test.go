package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/rewrite/rewrite/examples"
)

const awkward = `let f_1 α długość 名 = α ^ "\\input{x} % _ $ # & ~ ^^M </script> \027[31m λ é 😀 \xff";;
let (%$) a b = a;; let r = ref "}";; print (f_1 !r 1 2 %$ 0);; ⟨S₂k'.k' K⌜□⌝⟩₂;; succ Weird_name`

func TestLaTeXCompiles(t *testing.T) {
	t.Parallel()
	document := func(program string, args ...string) string {
		stdout, stderr, exit := call(program, append(args, "--format", "latex", "--standalone")...)
		if exit > 1 || strings.Contains(stdout, `\input`) || strings.ContainsFunc(stdout, func(r rune) bool { return r > unicode.MaxASCII || r < ' ' && r != '\n' }) {
			t.Fatalf("exit %d: %s%s", exit, stderr, stdout)
		}
		return stdout
	}
	// One run of pdflatex takes all the derivations, between one preamble and one end.
	documents := []string{document(awkward, "trace"), document(awkward, "trace", "--split"), document(awkward, "machine", "--engine", "cek"),
		document("let f x = x + 1;; f 1", "trace", "--typed"), document("⟨succ (Sk.k 0)⟩", "machine")}
	for _, example := range examples.All() {
		documents = append(documents, document(example.Text, "trace"))
	}
	whole, end, _ := strings.Cut(documents[0], `\end{document}`)
	for _, d := range documents[1:] {
		_, body, _ := strings.Cut(d, `\begin{document}`)
		whole += strings.Replace(body, `\end{document}`, "", 1)
	}

	if _, err := exec.LookPath("pdflatex"); err != nil && os.Getenv("REWRITE_NO_SKIP") == "" {
		t.Skip("pdflatex is not installed, so the LaTeX is not compiled")
	}
	compile := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", "all.tex")
	compile.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(compile.Dir, "all.tex"), []byte(whole+`\end{document}`+end), 0o666); err != nil {
		t.Fatal(err)
	}
	if log, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log[max(len(log)-2000, 0):])
	}
}
