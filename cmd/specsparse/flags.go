package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// checked is a flag whose value is checked as it is parsed, so before any file is read. None of
// them accepts its type's zero unless zero is meant: the library takes that for "the default".
type checked[T any] struct {
	value *T
	parse func(string) (T, error)
	valid func(T) bool
	want  string // worded to follow "must be"
}

func (f checked[T]) Set(text string) error {
	value, err := f.parse(text)
	if err != nil || !f.valid(value) {
		return errors.New("it must be " + f.want)
	}
	*f.value = value
	return nil
}

func (f checked[T]) String() string { return fmt.Sprint(*f.value) }
func (f checked[T]) Type() string   { return fmt.Sprintf("%T", *f.value) }

func realFlag(value *float64, want string, valid func(float64) bool) pflag.Value {
	return checked[float64]{value, func(s string) (float64, error) { return strconv.ParseFloat(s, 64) }, valid, want}
}

func positive(value *float64) pflag.Value {
	return realFlag(value, "a finite number above 0", func(x float64) bool { return x > 0 && !math.IsInf(x, 1) })
}

func openFraction(value *float64) pflag.Value {
	return realFlag(value, "a number above 0 and below 1", func(x float64) bool { return x > 0 && x < 1 })
}

func fraction(value *float64) pflag.Value {
	return realFlag(value, "a number above 0 and at most 1", func(x float64) bool { return x > 0 && x <= 1 })
}

func stretchFlag(value *float64) pflag.Value {
	return realFlag(value, "a number of at least 1", func(x float64) bool { return x >= 1 })
}

func between(value *int, lo, hi int) pflag.Value {
	want := fmt.Sprintf("a whole number from %d to %d", lo, hi)
	return checked[int]{value, strconv.Atoi, func(x int) bool { return x >= lo && x <= hi }, want}
}

func count(value *int) pflag.Value { return between(value, 1, math.MaxInt32) }

func seedFlag(value *uint64) pflag.Value {
	parse := func(s string) (uint64, error) { return strconv.ParseUint(s, 0, 64) }
	return checked[uint64]{value, parse, func(uint64) bool { return true }, "a whole number from 0 to 2⁶⁴−1"}
}

// choice is a flag with a fixed list of values.
type choice struct {
	pflag.Value
	names []string
}

func oneOf[T ~string](value *T, choices ...T) choice {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	valid := func(x T) bool { return slices.Contains(choices, x) }
	return choice{checked[T]{value, asText[T], valid, "one of " + strings.Join(names, ", ")}, names}
}

// completeChoices lets the shell complete the values of the choice flags of cmd and its subcommands.
func completeChoices(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if c, ok := flag.Value.(choice); ok {
			// It fails only for a flag that is unknown or already registered.
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(c.names, cobra.ShellCompDirectiveNoFileComp))
		}
	})
	for _, sub := range cmd.Commands() {
		completeChoices(sub)
	}
}

func fileName(value *string) pflag.Value {
	return checked[string]{value, asText[string], func(s string) bool { return s != "" }, "the name of a file, or -"}
}

func asText[T ~string](s string) (T, error) { return T(s), nil }

// requires returns a command's check that all the named flags were given.
func requires(names ...string) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, _ []string) error {
		for _, name := range names {
			if flag := cmd.Flag(name); !flag.Changed {
				_, usage := pflag.UnquoteUsage(flag)
				return usageError(cmd, fmt.Errorf("--%s is required: %s", name, usage))
			}
		}
		return nil
	}
}

// atMostOne returns an error if two of the named flags were given.
func atMostOne(flags *pflag.FlagSet, names ...string) error {
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !flags.Changed(name) })
	if len(given) > 1 {
		return fmt.Errorf("--%s and --%s cannot be combined: give one of them", given[0], given[1])
	}
	return nil
}
