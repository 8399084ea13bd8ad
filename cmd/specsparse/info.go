package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

type infoSummary struct {
	shape
	SelfLoops  int `json:"self_loops"`
	Duplicates int `json:"duplicates"`
	closing
}

func infoOf(data *graphio.Data) *infoSummary {
	return &infoSummary{shape: shapeOf(data.Graph), SelfLoops: data.SelfLoops, Duplicates: data.Duplicates}
}

func (a *app) infoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "info IN",
		Short:   "Count what a graph file holds",
		Example: "  specsparse info graph.csv.gz --json",
		Args:    files("IN"),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.info(cmd.Context(), args[0]) },
	}
	a.addInputFlags(cmd.Flags())
	return cmd
}

func (a *app) info(ctx context.Context, path string) error {
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	s := infoOf(data)
	return a.report(s,
		"format        "+string(data.Format),
		"vertices      "+phrase.Grouped(s.Vertices),
		"edges         "+phrase.Grouped(s.Edges),
		"components    "+phrase.Grouped(s.Components),
		fmt.Sprintf("total weight  %.12g", data.Graph.TotalWeight()),
		"self-loops    "+phrase.Grouped(s.SelfLoops),
		"duplicates    "+phrase.Grouped(s.Duplicates),
	)
}
