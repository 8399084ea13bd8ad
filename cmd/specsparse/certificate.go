package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/cut"
	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

type certificateSummary struct {
	comparison
	*summary.Reading
	K *float64 `json:"k"`
	closing
}

func (a *app) certificateCommand() *cobra.Command {
	var (
		k        float64
		streamed bool
		opts     stream.Options
	)
	cmd := &cobra.Command{
		Use:   "certificate IN -k K",
		Short: "Keep few edges, and every cut up to a weight exactly",
		Long: `Certificate writes a subgraph of IN, with its weights unchanged, in which every
cut of weight up to K has all its edges and every other cut weighs at least K. So
it is K-edge-connected if IN is.

Without weights it takes linear time and keeps at most K edges for each vertex.

With --stream it makes one pass and never holds the whole graph. The guarantee is
the same, but repeated pairs are parallel edges, so a list that has each edge in
both directions needs --both-directions. A symmetric matrix does not.`,
		Example: `  specsparse certificate graph.txt -k 3 -o small.txt
  cat part-*.txt | specsparse certificate - -k 3 --stream --memory 256MiB -o small.txt`,
		Args:    files("IN"),
		PreRunE: requires("k"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if streamed {
				return a.streamCertificate(cmd.Context(), args[0], k, opts)
			}
			if cmd.Flags().Changed("memory") || opts.BothDirections {
				return usageError(cmd, errors.New("--memory and --both-directions need --stream"))
			}
			return a.certificate(cmd.Context(), args[0], k)
		},
	}
	flags := cmd.Flags()
	flags.VarP(positive(&k), "k", "k", "keep the cuts of weight up to `K` exactly")
	flags.BoolVar(&streamed, "stream", false, "make one pass, without holding the whole graph")
	flags.Var(byteSize(&opts.Memory), "memory", "with --stream, stay within `SIZE` of memory, such as 128MiB (default 1GiB)")
	flags.BoolVar(&opts.BothDirections, "both-directions", false, "with --stream, count only one of the two directions in which each edge is listed")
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
	return a.deliverCertificate(ctx, h, data.Names, a.compare(data.Graph, h), nil, k)
}

func (a *app) streamCertificate(ctx context.Context, path string, k float64, opts stream.Options) error {
	if err := cmp.Or(checkInputs(path), a.checkGraphOutput(ctx)); err != nil {
		return err
	}
	opts.MergeRule, opts.Progress = a.in.Merge, a.console.update
	defer a.limitMemory(&opts.Memory)()

	src := a.openStream(path)
	res, err := stream.Certificate(ctx, src, k, &opts)
	if err != nil {
		return a.explainSides(err)
	}
	a.noteInput(path, src.ReadAs(), src.Warnings())
	a.warn(summary.AboutResult, res.Warnings...)
	h, names, err := src.Arrange(res.Graph)
	if err != nil {
		return err
	}
	sizes := a.compare(h, h) // a certificate has the components of its input
	sizes.EdgesIn = int(res.EdgesIn)
	return a.deliverCertificate(ctx, h, names, sizes, a.readingOf(res), k)
}

func (a *app) deliverCertificate(ctx context.Context, h *wgraph.Graph, names *graphio.Names, sizes comparison, reading *summary.Reading, k float64) error {
	if err := a.writeGraph(ctx, h, names); err != nil {
		return err
	}
	s := &certificateSummary{comparison: sizes, Reading: reading, K: known(k)}
	s.Method = new("ni")
	lines := []string{s.Describe(), fmt.Sprintf("cuts of weight up to %g are exact, and no other falls below that", k)}
	return a.report(s, append(lines, s.Caveat()...)...)
}
