package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/internal/sys/phrase"
)

// usageError points from a mistake in the command line to the help.
func usageError(cmd *cobra.Command, err error) error {
	return &misuse{err, cmd.CommandPath()}
}

type misuse struct {
	error
	command string
}

func (e *misuse) Error() string {
	return fmt.Sprintf("%v\nRun '%s --help' for usage", e.error, e.command)
}
func (e *misuse) Unwrap() error { return e.error }

// files accepts exactly the named file arguments.
func files(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("the file %s is missing: give its name, or - for standard input", names[len(args)]))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}

// needsSubcommand is the action of a command that only groups others. Without one, cobra prints
// the help and reports success.
func needsSubcommand(cmd *cobra.Command, args []string) error {
	kind := "command"
	if cmd.Name() == "gen" {
		kind = "family"
	}
	var names []string
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			names = append(names, sub.Name())
		}
	}
	problem := "no " + kind + " given"
	if len(args) > 0 && args[0] == "version" {
		problem = `unknown command "version" (did you mean specsparse --version?)`
	} else if len(args) > 0 {
		problem = fmt.Sprintf("unknown %s %q%s", kind, args[0], phrase.Suggestion(args[0], "", names))
	}
	return usageError(cmd, fmt.Errorf("%s: choose one of %s", problem, strings.Join(names, ", ")))
}

// lacksSubcommand reports whether the word after a group of commands is none of them.
func lacksSubcommand(cmd *cobra.Command) bool { return cmd.HasSubCommands() && cmd.Flags().NArg() > 0 }

// flagError adds to an unknown flag what may have been meant.
func flagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if lacksSubcommand(cmd) {
		return needsSubcommand(cmd, cmd.Flags().Args()) // which is why the flag is unknown
	} else if !ok {
		return usageError(cmd, err)
	}
	word := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		word, _, _ = strings.Cut(letters, "=")
	}
	var names, owners []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(word) != nil {
			owners = append(owners, other.Name())
		}
	}
	hint := phrase.Suggestion(word, "--", names)
	switch {
	case (word == "input" || word == "in" || word == "i" || word == "file") && strings.Contains(cmd.Use, " "):
		hint = " (an input file needs no flag: specsparse " + cmd.Use + ")"
	case hint == "" && owners != nil:
		hint = " (it is a flag of " + strings.Join(owners, ", ") + ")"
	}
	return usageError(cmd, fmt.Errorf("%w%s", err, hint))
}

// dispatch runs a command line. Help on an unknown topic is an error, where cobra reports success.
func dispatch(ctx context.Context, root *cobra.Command) error {
	showHelp := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		if !lacksSubcommand(cmd) {
			showHelp(cmd, args)
		}
	})
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, topic []string) error {
		switch cmd, rest, _ := root.Find(topic); {
		case len(rest) == 0:
			return nil
		case cmd.HasSubCommands():
			return fmt.Errorf("no such help topic: %w", needsSubcommand(cmd, rest))
		default:
			return usageError(cmd, fmt.Errorf("no such help topic: %s has no part %q", cmd.Name(), rest[0]))
		}
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil && lacksSubcommand(cmd) {
		return needsSubcommand(cmd, cmd.Flags().Args())
	}
	return err
}
