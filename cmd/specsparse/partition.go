package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cmd/specsparse/internal/report"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/atomicfile"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

type partitionSummary struct {
	comparison
	K            int       `json:"k"`
	Sizes        []int     `json:"sizes"`
	Conductances []float64 `json:"conductances"`
	Modularity   float64   `json:"modularity"`
	Rule         string    `json:"rule"`
	closing
}

func (a *app) partitionCommand() *cobra.Command {
	var (
		k         int
		eps       float64
		objective = "auto"
	)
	cmd := &cobra.Command{
		Use:   "partition IN -k K",
		Short: "Split the vertices into clusters",
		Long: `Partition writes a line "vertex part" for each vertex, with parts from 0 to K−1.
It runs k-means on the coordinates that embed gives. For two parts it takes the
best of all cuts along the first coordinate. If that is lopsided, as it is on most
social networks, it also tries those of embed --regularize, and keeps the likelier split.

The summary has each part's conductance: the weight that leaves it, over its
total degree or that of the rest, whichever is less. Near 0 is a clear cluster.
It also has the modularity, and the rule that gave the parts.`,
		Example: `  specsparse partition graph.txt -k 4 -o parts.csv --html parts.html
  specsparse partition points.csv --kernel neighbors -k 10 -o parts.csv
  specsparse partition dense.mtx -k 2 --eps 0.5 -o sides.txt --json`,
		Args:    files("IN"),
		PreRunE: requires("k"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.partition(cmd.Context(), args[0], k, eps, objective == "conductance")
		},
	}
	flags := cmd.Flags()
	flags.VarP(count(&k), "k", "k", "split the vertices into `K` parts")
	flags.Var(oneOf(&objective, "auto", "conductance"), "objective", "`WHAT` to seek: auto for communities, or conductance for the least however lopsided")
	a.addProblemFlags(flags, &eps)
	a.addHTMLFlag(flags)
	return cmd
}

func (a *app) partition(ctx context.Context, path string, k int, eps float64, byConductance bool) error {
	if err := a.checkHTML(ctx, path); err != nil {
		return err
	}
	a.near.Parts = k
	p, err := a.readProblem(ctx, path, eps)
	if err != nil {
		return err
	}
	c, err := laplacian.Partition(ctx, p.graph, k, &laplacian.PartitionOptions{ByConductance: byConductance, Original: p.original(), Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return err
	}
	a.warn(summary.AboutResult, c.Warnings...)
	if p.graph != p.stored {
		cuts, err := p.Measure(ctx, c.Parts)
		if err != nil {
			return err
		}
		c.Conductances, c.Modularity = cuts.Conductances(), cuts.Modularity()
	}
	s := &partitionSummary{comparison: p.sizes, K: k, Sizes: make([]int, k), Conductances: c.Conductances, Modularity: c.Modularity, Rule: c.Rule}
	column := graphio.Column{Title: "part", Values: make([]float64, len(c.Parts))}
	for v, part := range c.Parts {
		column.Values[v] = float64(part)
		s.Sizes[part]++
	}
	if err := a.writeColumns(ctx, p.names, column); err != nil {
		return err
	}
	if a.html != "" {
		a.console.begin("drawing the report")
		page := &report.Parts{Title: titleOf(path), Lines: append(a.read.Steps(), p.lines...), Graph: p.graph, Points: p.points, Names: p.names, Clustering: c, Warnings: a.warnings.Texts, Seed: a.seed}
		if err := atomicfile.Write(ctx, a.html, func(w io.Writer) error { return report.WriteParts(ctx, w, page) }); err != nil {
			return err
		}
	}
	return a.report(s, append(p.lines,
		phrase.Count(k, "part", "parts")+", by the rule "+c.Rule+"; vertices in each: "+listed("%d", s.Sizes),
		"conductances in the input: "+listed("%.3g", s.Conductances),
		fmt.Sprintf("modularity in the input: %.3f", s.Modularity))...)
}
