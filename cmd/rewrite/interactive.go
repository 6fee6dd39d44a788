package main

import (
	"cmp"
	"fmt"
	"net"
	"os/exec"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rewrite/rewrite/examples"
	"github.com/rewrite/rewrite/internal/app/repl"
	"github.com/rewrite/rewrite/internal/app/stepper"
	"github.com/rewrite/rewrite/internal/base/source"
)

func (a *app) repl() *cobra.Command {
	o := withProgram(&cobra.Command{
		Use:   "repl [FILE]",
		Short: "Evaluate, trace and type phrases one at a time",
		Long:  "Evaluate, trace and type phrases one at a time. A phrase is an expression or a\ndefinition. If you give a FILE, it runs first.\n\n" + repl.Help,
		Example: `  rewrite repl
  rewrite repl definitions.rw
  rewrite repl --calculus mine.calc`,
	}).withCalculus().withSemantics(0).withNotation()
	o.cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.tuneCollector(int64(o.maxMemory))
		a.setWidth(o)
		config, order := o.config(""), o.order
		if o.config(strings.Join(args, "")).Strategy.IsRightToLeft() && !config.Strategy.IsRightToLeft() {
			order = "rtl" // FILE's functions are called in the order of its syntax
		}
		r := repl.New(a.console, repl.Config{Builtin: config, Order: order, View: o.view})
		if o.hasCalculus() {
			if err := o.refuseBuiltinFlags(); err != nil {
				return err
			}
			if err := r.Open(o.calculus, o.choice); err != nil {
				return err
			}
		}
		if o.hasProgram(args) {
			name, data, err := a.input(o, args)
			if err != nil {
				return err
			}
			r.Load(name, data)
		}
		return r.Run(a.in)
	}
	return o.cmd
}

func (a *app) serve() *cobra.Command {
	o := withProgram(&cobra.Command{
		Use:   "serve [FILE]",
		Short: "Step through programs in the browser",
		Long:  "Open the stepper in the browser. Only this computer can reach its server, which\nruns until you press Ctrl-C.",
		Example: `  rewrite serve
  rewrite serve --port 8080 program.rw
  rewrite serve --calculus mine.calc`,
	}).withCalculus().withStrategy()
	flags := o.cmd.Flags()
	port := flags.Uint16("port", 7412, "the port on 127.0.0.1; 0 is any that is free")
	stay := flags.Bool("no-browser", false, "only print the address")
	_ = flags.MarkHidden("max-memory") // the stepper has its own limits
	o.cmd.RunE = func(_ *cobra.Command, args []string) error {
		a.prepare(o)
		example, _ := examples.Find("prefixes")
		start := stepper.Start{Program: example.Text, Strategy: o.strategy, Order: o.order, Continuations: o.continuations}
		if o.hasCalculus() {
			if err := cmp.Or(o.refuseBuiltinFlags(), start.Open(o.calculus, o.choice)); err != nil {
				return err
			}
		}
		if o.hasProgram(args) {
			name, data, err := a.input(o, args)
			if err != nil {
				return err
			}
			file, err := source.New(name, data, nil)
			if err != nil {
				return err
			}
			start.Program, start.Syntax = file.Text, string(o.config(strings.Join(args, "")).Syntax)
		}
		listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", *port))
		if err != nil && !flags.Changed("port") {
			listener, err = net.Listen("tcp", "127.0.0.1:0")
		}
		if err != nil {
			return err
		}
		address := "http://" + listener.Addr().String() + "/"
		a.console.Printf("The stepper is at %s\n", address)
		if err := a.console.Flush(); err != nil {
			return err
		}
		if a.console.Terminal && !*stay {
			go openBrowser(address)
		}
		return stepper.Serve(listener, start)
	}
	return o.cmd
}

func openBrowser(address string) {
	opener := []string{"xdg-open"}
	switch runtime.GOOS {
	case "darwin":
		opener = []string{"open"}
	case "windows":
		opener = []string{"rundll32", "url.dll,FileProtocolHandler"}
	}
	_ = exec.Command(opener[0], append(opener[1:], address)...).Run() // the address is printed either way
}
