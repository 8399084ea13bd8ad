package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cut"
)

type certificateSummary struct {
	comparison
	K *float64 `json:"k"`
	closing
}

func (a *app) certificateCommand() *cobra.Command {
	var k float64
	cmd := &cobra.Command{
		Use:   "certificate IN -k K",
		Short: "Keep few edges, and every cut up to a weight exactly",
		Long: `Certificate writes a subgraph of IN, with its weights unchanged, in which every
cut of weight up to K has all its edges and every other cut weighs at least K. So
it is K-edge-connected if IN is.

Without weights it takes linear time and keeps at most K edges for each vertex.`,
		Example: "  specsparse certificate graph.txt -k 3 -o small.txt",
		Args:    files("IN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := requireFlags(cmd.Flags(), "k"); err != nil {
				return usageError(cmd, err)
			}
			return a.certificate(cmd.Context(), args[0], k)
		},
	}
	flags := cmd.Flags()
	flags.VarP(positive(&k), "k", "k", "keep the cuts of weight up to `K` exactly")
	a.addInputFlags(flags)
	a.addGraphOutputFlags(flags)
	return cmd
}

func (a *app) certificate(ctx context.Context, path string, k float64) error {
	if err := a.checkGraphOutput(ctx); err != nil {
		return err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return err
	}
	a.console.begin("building the certificate")
	h, _, err := cut.Certificate(ctx, data.Graph, k)
	if err != nil {
		return err
	}
	if err := a.writeGraph(ctx, h, data.Names); err != nil {
		return err
	}
	s := &certificateSummary{comparison: a.compare(data.Graph, h), K: known(k)}
	s.Method = new("ni")
	return a.report(s, s.Describe(), fmt.Sprintf("cuts of weight up to %g are exact, and no other falls below that", k))
}
