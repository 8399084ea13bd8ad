package main

import (
	"cmp"
	"context"
	"iter"

	"github.com/spf13/cobra"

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
	closing
}

// A scorer computes one kind of score.
type scorer interface {
	edges(ctx context.Context, g *wgraph.Graph) ([]float64, error)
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
between components.`,
		Example: "  specsparse scores graph.txt --kind robust -o scores.txt",
		Args:    files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := requireFlags(cmd.Flags(), "kind"); err != nil {
				return usageError(cmd, err)
			}
			f.robust.Seed, f.robust.Progress = a.seed, a.console.update
			return a.scores(cmd.Context(), args[0], f, robustScorer{&f.robust})
		},
	}
	flags := cmd.Flags()
	flags.Var(oneOf(&f.kind, "robust"), "kind", "the `KIND` of score: robust")
	flags.Var(fileName(&f.pairs), "pairs", "score the pairs in `FILE`, two vertex names to a line, instead of the edges")
	flags.Var(positive(&f.robust.Kappa), "kappa", "the hop parameter `K`, at least 1 (default: log₂ n, at least 3)")
	flags.Var(openFraction(&f.robust.Delta), "delta", "the share `D` of repetitions that may find a far pair near (default 0.5)")
	flags.Var(count(&f.robust.Repetitions), "repetitions", "take `N` samples at each rate (default 7)")
	a.addInputFlags(flags)
	a.addOutputFlag(flags)
	return cmd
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
	rows, n, err := a.score(ctx, data, f.pairs, kind)
	if err != nil {
		return err
	}
	if err := a.writeValues(ctx, data.Names, rows); err != nil {
		return err
	}
	s := &scoresSummary{shape: shapeOf(data.Graph), Kind: f.kind, Pairs: n, Seed: a.seed}
	return a.report(s, phrase.Count(n, "score", "scores")+" of kind "+f.kind)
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
	values, err := kind.pairs(ctx, data.Graph, pairs)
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
