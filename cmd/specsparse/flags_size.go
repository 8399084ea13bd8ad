package main

import (
	"errors"
	"math"
	"slices"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/whole"
	"github.com/specsparse/specsparse/spectral"
)

// The flags that say how small a sparsifier is to be. They set the library's options directly.

func addEpsFlag(flags *pflag.FlagSet, eps *float64) {
	flags.Var(openFraction(eps), "eps", "keep as few edges as give the error `E`, between 0 and 1 (default 0.5)")
}

func addBudgetFlags[Effort ~string](flags *pflag.FlagSet, edges *int, keep *float64, effort *Effort) {
	flags.Var(count(edges), "edges", "keep at most `N` edges")
	flags.Var(fraction(keep), "keep", "keep at most this `FRACTION` of the edges")
	addEffortFlag(flags, effort)
}

func addEffortFlag[Effort ~string](flags *pflag.FlagSet, effort *Effort) {
	flags.Var(oneOf(effort, Effort(fit.Fast), Effort(fit.Default), Effort(fit.Best)), "effort", "how hard to work for a small result, a `LEVEL` of fast, default or best")
}

const rawUsage = "run the algorithm as published, without balancing or a search for the size"

func addRawFlags(flags *pflag.FlagSet, raw *bool, oversample *float64, usage string) {
	flags.BoolVar(raw, "raw", false, usage)
	flags.Var(positive(oversample), "oversample", "with --raw, use `X` in place of the paper's constant")
}

// addTreeFlags adds the sizes that suit a graph near a forest.
func addTreeFlags(flags *pflag.FlagSet, opts *spectral.Options) {
	flags.Func("extra", "keep a spanning forest and `SHARE` edges a vertex more, such as 0.1", func(text string) error {
		opts.Extra = new(float64)
		return realFlag(opts.Extra, "a number of at least 0", func(x float64) bool { return x >= 0 && x < math.Inf(1) }).Set(text)
	})
	flags.Var(realFlag(&opts.Condition, "a number above 1", func(x float64) bool { return x > 1 && x < math.Inf(1) }),
		"condition", "keep as few edges as give the condition number `K`, above 1")
}

// sizeFlags exclude each other.
var sizeFlags = []string{"eps", "edges", "keep", "extra", "condition"}

func checkSizeFlags(flags *pflag.FlagSet, raw bool) error {
	if flags.Changed("oversample") && !raw {
		return errors.New("--oversample needs --raw: otherwise the constant is found by measuring")
	}
	return atMostOne(flags, sizeFlags...)
}

// aim returns the error that is asked for, or 0 if something else sets the size. It sets eps to what
// the library is to aim at, once the output's format is known.
func (a *app) aim(eps *float64, raw bool) (asked float64) {
	if given := a.command.Flags().Changed; !slices.ContainsFunc(sizeFlags, given) && !given("oversample") {
		*eps = fit.DefaultEpsilon
	}
	if asked = *eps; a.out.format == graphio.METIS && !raw {
		*eps *= whole.Room
	}
	return asked
}

func addFavorFlag(flags *pflag.FlagSet, clusters *bool) {
	flags.Var(choice{favor{clusters}, favored[:]}, "favor", "`WHAT` to spend ε on: the fewest edges, or clusters that survive")
}

// favor is the flag for the option FavorClusters.
type favor struct{ clusters *bool }

var favored = [...]string{"edges", "clusters"}

func (f favor) Type() string { return "string" }

func (f favor) String() string {
	if *f.clusters {
		return favored[1]
	}
	return favored[0]
}

func (f favor) Set(text string) error {
	err := oneOf(new(string), favored[:]...).Set(text)
	*f.clusters = text == favored[1]
	return err
}
