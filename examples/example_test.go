package examples_test

import (
	"fmt"

	"github.com/rewrite/rewrite/examples"
)

func ExampleFind() {
	example, _ := examples.Find("twice")
	fmt.Println(example.Title)
	// Output: A context captured once and resumed twice
}
