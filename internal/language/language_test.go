package language

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestWhatIsSharedKnowsNoLanguage(t *testing.T) {
	const module = "github.com/rewrite/rewrite/"
	shared := []string{"base", "check", "language", "view"}
	args := []string{"list", "-f", "{{.ImportPath}} {{join .Imports \" \"}}"}
	for _, folder := range shared {
		args = append(args, module+"internal/"+folder+"/...")
	}
	listing, err := exec.Command("go", args...).Output()
	if err != nil || len(listing) == 0 {
		t.Fatalf("go list: %v", err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, path := range paths[1:] {
			folder, _, _ := strings.Cut(strings.TrimPrefix(path, module+"internal/"), "/")
			if strings.HasPrefix(path+"/", module) && !slices.Contains(shared, folder) {
				t.Errorf("%s imports %s", paths[0], path)
			}
		}
	}
}
