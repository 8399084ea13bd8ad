package main

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/par"
	"github.com/specsparse/specsparse/internal/phrase"
	"github.com/specsparse/specsparse/robust"
	"github.com/specsparse/specsparse/wgraph"
)

type scoresFlags struct {
	kind, pairs string
	robust      robust.Options
}

type scoresSummary struct {
	shape
	Kind  string `json:"kind"`
	Pairs int    `json:"pairs"`
	Seed  uint64 `json:"seed"`
	Exact *bool  `json:"exact,omitempty"` // for strengths
	closing
}

// A scorer computes one kind of score.
type scorer interface {
	edges(ctx context.Context, g *wgraph.Graph) ([]float64, error)
}

// A pairScorer can also score pairs that are no edges.
type pairScorer interface {
	scorer
	pairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) ([]float64, error)
}

func (a *app) scoresCommand() *cobra.Command {
	var f scoresFlags
	cmd := &cobra.Command{
		Use:   "scores IN --kind KIND",
		Short: "Say how much each edge, or any pair, matters",
		Long: `Scores writes a line "u v score" for each edge, or for each pair in a file.

The kind robust is the estimate of robust connectivity. Like an effective
resistance, it is high for a bridge, low for a pair with many short paths, and inf
between components.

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
			kind, err := f.scorer(cmd.Flags().Changed)
			if err != nil {
				return usageError(cmd, err)
			}
			return a.scores(cmd.Context(), args[0], f, kind)
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&f.kind, "robust", "ni", "msf", "strength"), "kind", "the `KIND` of score: robust, ni, msf or strength")
	flags.Var(fileName(&f.pairs), "pairs", "score the pairs in `FILE`, two vertex names to a line, instead of the edges")
	flags.Var(positive(&f.robust.Kappa), "kappa", "the hop parameter `K`, at least 1 (default: log₂ n, at least 3)")
	flags.Var(openFraction(&f.robust.Delta), "delta", "the share `D` of repetitions that may find a far pair near (default 0.5)")
	flags.Var(count(&f.robust.Repetitions), "repetitions", "take `N` samples at each rate (default 7)")
	a.addInputFlags(flags)
	a.addOutputFlag(flags)
	return cmd
}

// scorer returns the chosen kind, unless a flag was given that it cannot take.
func (f *scoresFlags) scorer(given func(flag string) bool) (scorer, error) {
	kind := map[string]scorer{
		"robust": robustScorer{&f.robust}, "ni": niScorer{}, "msf": msfScorer{}, "strength": &strengthScorer{},
	}[f.kind]
	if _, ok := kind.(pairScorer); !ok && given("pairs") {
		return nil, fmt.Errorf("--kind %s scores only edges: leave out --pairs, or use --kind robust", f.kind)
	}
	for _, flag := range []string{"kappa", "delta", "repetitions"} {
		if f.kind != "robust" && given(flag) {
			return nil, fmt.Errorf("--%s is for --kind robust, not %s", flag, f.kind)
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
	return a.report(s, line)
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

type robustScorer struct{ opts *robust.Options }

func (r robustScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	return robust.Edges(ctx, g, r.opts)
}

func (r robustScorer) pairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) ([]float64, error) {
	o, err := robust.NewOracle(ctx, g, r.opts)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(pairs))
	par.Ranges(len(pairs), 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			values[i] = o.Query(pairs[i][0], pairs[i][1])
		}
	})
	return values, nil
}

type niScorer struct{}

func (niScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	return cut.ForestIndices(ctx, g)
}

type msfScorer struct{}

func (msfScorer) edges(ctx context.Context, g *wgraph.Graph) ([]float64, error) {
	indices, err := cut.MSFIndices(ctx, g)
	values := make([]float64, len(indices))
	for id, f := range indices {
		values[id] = float64(f)
	}
	return values, err
}

// A strengthScorer remembers whether its last scores were exact.
type strengthScorer struct{ exact bool }

func (s *strengthScorer) edges(ctx context.Context, g *wgraph.Graph) (values []float64, err error) {
	values, s.exact, err = cut.Strengths(ctx, g)
	return values, err
}
