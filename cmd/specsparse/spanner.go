package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/spanner"
)

const defaultSpanner, randomGreedy = "baswana-sen", "random-greedy"

func spannerMethods() map[string]spanner.Func {
	return map[string]spanner.Func{defaultSpanner: spanner.BaswanaSen, "greedy": spanner.Greedy, randomGreedy: spanner.RandomGreedy}
}

type spannerSummary struct {
	comparison
	Stretch *float64 `json:"stretch"`
	closing
}

func (a *app) spannerCommand() *cobra.Command {
	var stretch float64
	method := defaultSpanner
	cmd := &cobra.Command{
		Use:   "spanner IN --stretch T",
		Short: "Keep few edges, and every distance within a factor",
		Long: `Spanner writes a subgraph in which no distance is more than T times what it is in
IN. Weights are lengths.

The method baswana-sen takes linear time. The method greedy is slower and keeps
fewer edges. The method random-greedy takes the edges in random order and bounds
hop counts, which are the distances only if the graph has no weights.`,
		Example: "  specsparse spanner roads.txt --stretch 3 --method greedy -o spanner.txt",
		Args:    files("IN"),
		PreRunE: requires("stretch"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.spanner(cmd.Context(), args[0], method, stretch)
		},
	}
	flags := cmd.Flags()
	flags.Var(stretchFlag(&stretch), "stretch", "the factor `T` by which a distance may grow, at least 1")
	flags.Var(oneOf(&method, slices.Sorted(maps.Keys(spannerMethods()))...), "method", "`NAME` of the algorithm: baswana-sen, greedy or random-greedy")
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	return cmd
}

func (a *app) spanner(ctx context.Context, path, method string, stretch float64) error {
	if err := a.checkGraphOutput(ctx); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, lengths)
	if err != nil {
		return err
	}
	a.console.begin("building the spanner")
	ids, err := spannerMethods()[method](ctx, data.Graph, stretch, a.seed)
	if err != nil {
		return err
	}
	h, err := data.Graph.Subgraph(ids)
	if err != nil {
		return err
	}
	if err := a.writeGraph(ctx, h, data.Names); err != nil {
		return err
	}

	s := &spannerSummary{comparison: a.compare(data.Graph, h), Stretch: known(stretch)}
	s.Method = &method
	claim := fmt.Sprintf("stretch at most %g", stretch)
	if method == randomGreedy && data.Graph.Weighted() {
		a.warn(summary.AboutResult, "random-greedy bounds hop counts, not the lengths of a weighted graph: for those use --method greedy")
		s.Stretch, claim = nil, claim+" in hops"
	}
	return a.report(s, s.Describe(), claim)
}
