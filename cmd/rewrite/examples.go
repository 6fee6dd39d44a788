package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rewrite/rewrite/examples"
)

func (a *app) examples() *cobra.Command {
	return &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the example programs, or print one",
		Example: `  rewrite examples
  rewrite examples prefixes | rewrite trace`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) (names []cobra.Completion, _ cobra.ShellCompDirective) {
			for _, e := range examples.All() {
				names = append(names, cobra.CompletionWithDesc(e.Name, e.Title))
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				for _, e := range examples.All() {
					a.console.Printf("%-16s %s\n", e.Name, e.Title)
				}
				return nil
			}
			e, ok := examples.Find(args[0])
			if !ok {
				return fmt.Errorf("there is no example %q; 'rewrite examples' lists them", args[0])
			}
			a.console.Printf("%s", e.Text)
			return nil
		},
	}
}
