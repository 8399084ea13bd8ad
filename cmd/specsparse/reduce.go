package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/spectral"
)

type reduceSummary struct {
	comparison
	Terminals         int `json:"terminals"`
	DroppedComponents int `json:"components_dropped"`
	DroppedVertices   int `json:"vertices_dropped"`
	closing
}

func (a *app) reduceCommand() *cobra.Command {
	var (
		terminals string
		opts      spectral.ReduceOptions
	)
	cmd := &cobra.Command{
		Use:   "reduce IN --terminals FILE",
		Short: "Find a graph on a few vertices with the same resistances among them",
		Long: `Reduce writes the Kron reduction of the graph in IN: a graph on the terminals alone,
with their names and attributes, and the same effective resistances among them.
Weights are conductances. FILE has the name of one terminal on each line.

The exact result usually has an edge between every two terminals. With --eps it
is sparse, and certified against the exact one. Components without a terminal
are dropped.`,
		Example: `  specsparse reduce landscape.txt --terminals sites.txt -o sites.mtx
  specsparse reduce grid.graphml --terminals buses.txt --eps 0.2 -o small.graphml`,
		Args:    files("IN"),
		PreRunE: requires("terminals"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("effort") && opts.Epsilon == 0 {
				return usageError(cmd, errors.New("--effort needs --eps: the exact result leaves no choice"))
			}
			a.inputs = append(a.inputs, terminals)
			opts.Seed, opts.Progress = a.seed, a.console.update
			return a.reduce(cmd.Context(), args[0], terminals, &opts)
		},
	}
	flags := cmd.Flags()
	flags.Var(fileName(&terminals), "terminals", "the `FILE` that names the vertices to keep")
	flags.Var(openFraction(&opts.Epsilon), "eps", "keep as few edges as give the error `E`, between 0 and 1 (default: exact)")
	addEffortFlag(flags, &opts.Effort)
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	return cmd
}

func (a *app) reduce(ctx context.Context, path, list string, opts *spectral.ReduceOptions) error {
	if err := cmp.Or(checkInputs(a.inputs...), a.checkGraphOutput(ctx)); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	terminals, err := fromInput(a.stdin, list, func(r io.Reader, name string) ([]int, error) {
		return graphio.ReadVertices(ctx, r, name, data.Names, &graphio.ReadOptions{MaxUnpacked: a.in.MaxUnpacked})
	})
	if err != nil {
		return err
	}
	r, err := spectral.Reduce(ctx, data.Graph, terminals, opts)
	if err != nil {
		return err
	}
	a.warn(summary.AboutResult, r.Warnings...)
	kept := make([]string, len(terminals))
	for i, v := range terminals {
		kept[i] = data.Names.Name(v)
	}
	names, err := graphio.NewNames(kept)
	if err != nil {
		return err
	}
	a.out.attributes, a.out.chosen = data.Attributes.Only(terminals), true
	proved := bounds.Of(a.asWritten(r.Graph, &r.Bounds, opts.Epsilon))
	if err := a.writeGraph(ctx, r.Graph, names); err != nil {
		return err
	}
	s := &reduceSummary{comparison: a.compare(data.Graph, r.Graph), Terminals: len(terminals), DroppedComponents: r.DroppedComponents, DroppedVertices: r.DroppedVertices}
	s.Method = new(string(cmp.Or(r.Method, "exact")))
	s.Certify(*proved.Public())
	lines := []string{fmt.Sprintf("%s; reduced to %s and %s, by method %s", shapeOf(data.Graph).describe(),
		phrase.Count(s.Terminals, "terminal", "terminals"), phrase.Count(s.EdgesOut, "edge", "edges"), *s.Method)}
	if s.DroppedComponents > 0 {
		lines = append(lines, fmt.Sprintf("dropped %s without a terminal, of %s", phrase.Count(s.DroppedComponents, "component", "components"), phrase.Count(s.DroppedVertices, "vertex", "vertices")))
	}
	return a.report(s, append(lines, describeReduction(proved)...)...)
}

func describeReduction(b bounds.Range) []string {
	const unseen = 1e-6 // in the digits of a summary
	if b.Epsilon() <= unseen {
		return []string{"the resistances among the terminals are the input's, but for rounding: certified ε ≤ " + phrase.Above(b.Epsilon())}
	}
	lines := summary.DescribeBounds(*b.Public())[:1]
	if inverse := b.Inverse(); b.Low > 0 {
		lines = append(lines, fmt.Sprintf("so every resistance among the terminals is %s to %s times the input's", phrase.Below(inverse.Low), phrase.Above(inverse.High)))
	}
	return lines
}
