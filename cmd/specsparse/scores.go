package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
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

// scored is a score for each edge or pair, with its accuracy.
type scored struct {
	values   []float64
	exact    *bool                        // of strengths
	accuracy laplacian.ResistanceAccuracy // of resistances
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

  resistance  the effective resistance R; exact up to 1,000 vertices, or for pairs
              among up to 257; otherwise estimated from random projections
  robust      the estimate of robust connectivity

The other kinds are for edges only. They are low for a bridge and high inside a
dense part:

  ni        the Nagamochi-Ibaraki index: no cut through the edge is lighter
  msf       which forest of a packing of maximum spanning forests holds the edge
  strength  the largest minimum cut of a subgraph that holds the edge; exact up to
            256 vertices, and above that an estimate that is never too high`,
		Example: "  specsparse scores graph.txt --kind robust -o scores.txt",
		Args:    files("IN"),
		PreRunE: requires("kind"),
		RunE: func(cmd *cobra.Command, args []string) error {
			f.robust.Seed, f.robust.Progress = a.seed, a.console.update
			f.resistance.Seed, f.resistance.Progress = a.seed, a.console.update
			if err := f.check(cmd.Flags().Changed); err != nil {
				return usageError(cmd, err)
			}
			return a.scores(cmd.Context(), args[0], &f)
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

// check refuses a flag that the chosen kind cannot take.
func (f *scoresFlags) check(given func(flag string) bool) error {
	if given("pairs") && f.kind != "robust" && f.kind != "resistance" {
		return fmt.Errorf("--kind %s scores only edges: leave out --pairs, or use --kind robust or resistance", f.kind)
	}
	for _, flag := range []struct{ name, kind string }{{"kappa", "robust"}, {"delta", "robust"}, {"repetitions", "robust"}, {"projections", "resistance"}} {
		if f.kind != flag.kind && given(flag.name) {
			return fmt.Errorf("--%s is for --kind %s, not %s", flag.name, flag.kind, f.kind)
		}
	}
	return nil
}

func (a *app) scores(ctx context.Context, path string, f *scoresFlags) error {
	_, badOptions := f.ofEdges(ctx, new(wgraph.Graph))
	if err := cmp.Or(badOptions, checkInputs(a.inputs...), a.checkValueOutput(ctx, f.pairs == "")); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	a.console.begin("scoring")
	r, err := a.score(ctx, data, f)
	if err != nil {
		return err
	}
	s := &scoresSummary{shape: shapeOf(data.Graph), Kind: f.kind, Pairs: len(r.values), Seed: a.seed, Exact: r.exact}
	line := phrase.Count(s.Pairs, "score", "scores") + " of kind " + f.kind
	switch {
	case f.kind == "resistance":
		line += ", " + a.stateAccuracy(s, r.accuracy, f.pairs != "")
	case f.kind == "strength" && *s.Exact:
		line += ", exact"
	case f.kind == "strength":
		line += ", estimated from below"
	}
	return a.report(s, line)
}

// stateAccuracy says how good the resistances are. It warns of estimated pairs, as a shorter list
// would have been exact.
func (a *app) stateAccuracy(s *scoresSummary, accuracy laplacian.ResistanceAccuracy, ofPairs bool) string {
	if s.Exact, s.Deviation = &accuracy.Exact, &accuracy.Deviation; accuracy.Exact {
		return "exact to eight digits or more"
	}
	text := fmt.Sprintf("estimated from %d random projections: typically off by up to %s%%, and a few by four times that", accuracy.Projections, phrase.Rough(100**s.Deviation))
	if ofPairs {
		advice := "ask for fewer at a time"
		if needed := accuracy.ProjectionsForExact; needed > 0 {
			advice = fmt.Sprintf("give --projections %d", needed)
		}
		a.warn(summary.AboutResult, fmt.Sprintf("so many pairs are %s; to solve for them exactly, %s", text, advice))
	}
	return text
}

// score writes the scores of the pairs in a file, or of the edges if no file is named.
func (a *app) score(ctx context.Context, data *graphio.Data, f *scoresFlags) (r scored, err error) {
	if f.pairs == "" {
		if r, err = f.ofEdges(ctx, data.Graph); err != nil {
			return r, err
		}
		return r, a.writeEdgeValues(ctx, data.Graph, data.Names, r.values)
	}
	pairs, err := a.readPairs(ctx, f.pairs, data.Names)
	if err != nil {
		return r, err
	}
	if r, err = f.ofPairs(ctx, data.Graph, pairs); err != nil {
		return r, err
	}
	return r, a.writeValues(ctx, data.Names, pairRows(pairs, r.values))
}

func (f *scoresFlags) ofEdges(ctx context.Context, g *wgraph.Graph) (r scored, err error) {
	switch f.kind {
	case "robust":
		r.values, err = robust.Edges(ctx, g, &f.robust)
	case "resistance":
		r.values, r.accuracy, err = laplacian.ResistancesWithAccuracy(ctx, g, &f.resistance)
	case "ni":
		r.values, err = cut.ForestIndices(ctx, g)
	case "strength":
		r.exact = new(bool)
		r.values, *r.exact, err = cut.Strengths(ctx, g)
	case "msf":
		var indices []int
		indices, err = cut.MSFIndices(ctx, g)
		r.values = make([]float64, len(indices))
		for id, forest := range indices {
			r.values[id] = float64(forest)
		}
	}
	return r, err
}

// ofPairs scores pairs that need not be edges, by resistance or robust connectivity.
func (f *scoresFlags) ofPairs(ctx context.Context, g *wgraph.Graph, pairs [][2]int) (r scored, err error) {
	if f.kind == "resistance" {
		r.values, r.accuracy, err = laplacian.PairResistancesWithAccuracy(ctx, g, pairs, &f.resistance)
		return r, err
	}
	o, err := robust.NewOracle(ctx, g, &f.robust)
	if err != nil {
		return r, err
	}
	r.values = make([]float64, len(pairs))
	par.Ranges(len(pairs), 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			r.values[i] = o.Query(pairs[i][0], pairs[i][1])
		}
	})
	return r, nil
}
