package main

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/wgraph"
)

type scoresFlags struct {
	kind, pairs string
	robust      robust.Options
	resistance  laplacian.ResistanceOptions
}

type scoresSummary struct {
	shape
	Kind  string `json:"kind"`
	Pairs int    `json:"pairs"`
	Seed  uint64 `json:"seed"`
	Exact *bool  `json:"exact,omitempty"` // for strengths and resistances
	// Deviation bounds the standard deviation of a resistance's relative error.
	Deviation *float64 `json:"relative_error,omitempty"`
	closing
}

func (a *app) scoresCommand() *cobra.Command {
	var f scoresFlags
	cmd := &cobra.Command{
		Use:   "scores IN --kind KIND",
		Short: "Say how much each edge, or any pair, matters",
		Long: `Scores writes a line "u v score" for each edge, or for each pair in a file.

Two kinds are high for a bridge, low for a pair with many short paths, and inf
between components:

  resistance  the effective resistance R; exact up to 1,000 vertices, and above
              that estimated from random projections
  robust      the estimate of robust connectivity

The other kinds are for edges only. They are low for a bridge and high inside a
dense part:

  ni        the Nagamochi-Ibaraki index: no cut through the edge is lighter
  msf       which forest of a packing of maximum spanning forests holds the edge
  strength  the largest minimum cut of a subgraph that holds the edge; exact up to
            256 vertices, and above that an estimate that is never too high`,
		Example: "  specsparse scores graph.txt --kind robust -o scores.txt",
		Args:    files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := requireFlags(cmd.Flags(), "kind"); err != nil {
				return usageError(cmd, err)
			}
			f.robust.Seed, f.robust.Progress = a.seed, a.console.update
			f.resistance.Seed, f.resistance.Progress = a.seed, a.console.update
			kind, err := f.scorer(cmd.Flags().Changed)
			if err != nil {
				return usageError(cmd, err)
			}
			return a.scores(cmd.Context(), args[0], f, kind)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&f.kind, "robust", "resistance", "ni", "msf", "strength"), "kind", "the `KIND` of score: robust, resistance, ni, msf or strength")
	flags.Var(fileName(&f.pairs), "pairs", "score the pairs in `FILE`, two vertex names to a line, instead of the edges")
	flags.Var(positive(&f.robust.Kappa), "kappa", "the hop parameter `K`, at least 1 (default: log₂ n, at least 3)")
	flags.Var(openFraction(&f.robust.Delta), "delta", "the share `D` of repetitions that may find a far pair near (default 0.5)")
	flags.Var(count(&f.robust.Repetitions), "repetitions", "take `N` samples at each rate (default 7(1−D)/D, at least 7)")
	flags.Var(count(&f.resistance.Projections), "projections", "estimate resistances from `N` random projections (default 64)")
	a.addInputFlags(flags)
	a.addOutputFlag(flags)
	return cmd
}

// scorer returns the chosen kind, unless a flag was given that it cannot take.
func (f *scoresFlags) scorer(given func(flag string) bool) (scorer, error) {
	kind := map[string]scorer{
		"robust": robustScorer{&f.robust}, "resistance": resistanceScorer{&f.resistance},
		"ni": niScorer{}, "msf": msfScorer{}, "strength": &strengthScorer{},
	}[f.kind]
	if _, ok := kind.(pairScorer); !ok && given("pairs") {
		return nil, fmt.Errorf("--kind %s scores only edges: leave out --pairs, or use --kind robust or resistance", f.kind)
	}
	for _, flag := range []struct{ name, kind string }{{"kappa", "robust"}, {"delta", "robust"}, {"repetitions", "robust"}, {"projections", "resistance"}} {
		if f.kind != flag.kind && given(flag.name) {
			return nil, fmt.Errorf("--%s is for --kind %s, not %s", flag.name, flag.kind, f.kind)
		}
	}
	return kind, nil
}

func (a *app) scores(ctx context.Context, path string, f scoresFlags, kind scorer) error {
	inputs := []string{path}
	if f.pairs != "" {
		inputs = append(inputs, f.pairs)
	}
	_, badOptions := kind.edges(ctx, new(wgraph.Graph))
	if err := cmp.Or(badOptions, checkInputs(inputs...), a.checkOutput(ctx)); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	a.console.begin("scoring")
	rows, n, err := a.score(ctx, data, f.pairs, kind)
	if err != nil {
		return err
	}
	if err := a.writeValues(ctx, data.Names, rows); err != nil {
		return err
	}
	s := &scoresSummary{shape: shapeOf(data.Graph), Kind: f.kind, Pairs: n, Seed: a.seed}
	line := phrase.Count(n, "score", "scores") + " of kind " + f.kind
	if strengths, ok := kind.(*strengthScorer); ok {
		if s.Exact = &strengths.exact; strengths.exact {
			line += ", exact"
		} else {
			line += ", estimated from below"
		}
	}
	if f.kind == "resistance" {
		line += ", " + a.stateAccuracy(s, f)
	}
	return a.report(s, line)
}

// stateAccuracy says how good the resistances are. It warns of estimated pairs, as a shorter list
// would have been exact.
func (a *app) stateAccuracy(s *scoresSummary, f scoresFlags) string {
	k := solve.Projections(f.resistance.Projections)
	exact := s.Vertices-s.Components <= solve.ExactLimit || f.pairs != "" && s.Pairs <= solve.PairsPerProjection*k
	if s.Exact, s.Deviation = &exact, new(0.0); exact {
		return "exact to about ten digits"
	}
	*s.Deviation = math.Sqrt(2 / float64(k))
	text := fmt.Sprintf("estimated from %d random projections: typically off by up to %.2g%%, and a few by four times that", k, 100**s.Deviation)
	if f.pairs != "" {
		advice := "ask for fewer at a time"
		if needed := par.Chunks(s.Pairs, solve.PairsPerProjection); needed <= solve.MostProjections {
			advice = fmt.Sprintf("give --projections %d", needed)
		}
		a.warn(fmt.Sprintf("more than %d pairs are %s; to solve for each pair exactly, %s", solve.PairsPerProjection*k, text, advice))
	}
	return text
}

// score returns the n rows for the pairs in a file, or for the edges if no file is named.
func (a *app) score(ctx context.Context, data *graphio.Data, pairsPath string, kind scorer) (rows iter.Seq2[[2]int, float64], n int, err error) {
	if pairsPath == "" {
		values, err := kind.edges(ctx, data.Graph)
		return edgeRows(data.Graph, values), len(values), err
	}
	pairs, err := a.readPairs(ctx, pairsPath, data.Names)
	if err != nil {
		return nil, 0, err
	}
	values, err := kind.(pairScorer).pairs(ctx, data.Graph, pairs)
	return pairRows(pairs, values), len(values), err
}
