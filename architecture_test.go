package rewrite_test

import (
	"go/build"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// pathsIn returns what the first group of a pattern matches in a file.
func pathsIn(t *testing.T, file, pattern string) (paths []string) {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1) {
		paths = append(paths, match[1])
	}
	return paths
}

func TestNamedPathsExist(t *testing.T) {
	check := func(file, pattern string) (found int) {
		for _, name := range pathsIn(t, file, pattern) {
			if _, err := os.Stat(name); err != nil {
				t.Errorf("%s names %s, which does not exist", file, name)
			}
			found++
		}
		return found
	}
	if check("docs/architecture.md", "`([\\w.-]+/[\\w./-]*|rewrite\\.go)`") == 0 {
		t.Error("the map names no path")
	}
	pages, _ := filepath.Glob("docs/*.md") // the pattern is well formed
	for _, file := range append(pages, "README.md", ".ci/run") {
		check(file, `\b(internal/[\w/-]*(?:\.\w+)?)`)
	}
}

func TestMapNamesEachInternalFolder(t *testing.T) {
	named := strings.Join(pathsIn(t, "docs/architecture.md", "(`internal/[\\w/]+`)"), " ")
	folders, err := os.ReadDir("internal")
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		if !strings.Contains(named, "`internal/"+folder.Name()+"/`") {
			t.Errorf("docs/architecture.md does not describe internal/%s", folder.Name())
		}
	}
}

func TestTypesAndTransformsDoNotImportTheReader(t *testing.T) {
	for _, folder := range []string{"internal/builtin/types", "internal/builtin/cps"} {
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, imported := range pkg.Imports {
			if path.Base(imported) == "reader" {
				t.Errorf("%s imports %s", folder, imported)
			}
		}
	}
}
