package main

import (
	"errors"
	"math"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/internal/fit"
)

// sizing holds the flags that say how small a sparsifier is to be. Zero means not given.
type sizing struct {
	eps, keep  float64
	edges      int
	extra      *float64
	condition  float64
	raw        bool
	oversample float64
	effort     fit.Effort
}

func (s *sizing) addFlags(flags *pflag.FlagSet) {
	flags.Var(openFraction(&s.eps), "eps", "keep as few edges as give the error `E`, between 0 and 1 (default 0.5)")
	flags.Var(count(&s.edges), "edges", "keep at most `N` edges")
	flags.Var(fraction(&s.keep), "keep", "keep at most this `FRACTION` of the edges")
	flags.Var(oneOf(&s.effort, fit.Fast, fit.Default, fit.Best), "effort", "how hard to work for a small result, a `LEVEL` of fast, default or best")
	flags.BoolVar(&s.raw, "raw", false, "run the algorithm as published, without balancing or a search for the size")
	flags.Var(positive(&s.oversample), "oversample", "with --raw, use `X` in place of the paper's constant")
}

// addTreeFlags adds the sizes that suit a graph near a forest.
func (s *sizing) addTreeFlags(flags *pflag.FlagSet) {
	flags.Func("extra", "keep a spanning forest and `SHARE` edges a vertex more, such as 0.1", func(text string) error {
		s.extra = new(float64)
		return realFlag(s.extra, "a number of at least 0", func(x float64) bool { return x >= 0 && x < math.Inf(1) }).Set(text)
	})
	flags.Var(realFlag(&s.condition, "a number above 1", func(x float64) bool { return x > 1 && x < math.Inf(1) }),
		"condition", "keep as few edges as give the condition number `K`, above 1")
}

func (s *sizing) check(flags *pflag.FlagSet) error {
	if s.oversample != 0 && !s.raw {
		return errors.New("--oversample needs --raw: otherwise the constant is found by measuring")
	}
	return atMostOne(flags, "eps", "edges", "keep", "extra", "condition")
}

// asked returns the error that is aimed at, or 0 if something else sets the size.
func (s *sizing) asked() float64 {
	if s.eps == 0 && s.edges == 0 && s.keep == 0 && s.extra == nil && s.condition == 0 && s.oversample == 0 {
		return fit.DefaultEpsilon
	}
	return s.eps
}
