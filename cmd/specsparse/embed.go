package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
)

type embedSummary struct {
	comparison
	K           int        `json:"k"`
	Normalized  bool       `json:"normalized"`
	Eigenvalues []*float64 `json:"eigenvalues"`
	Residuals   []*float64 `json:"residuals"`
	Iterations  int        `json:"iterations"`
	Refined     bool       `json:"refined"`
	Regularized bool       `json:"regularized"`
	closing
}

func (a *app) embedCommand() *cobra.Command {
	var (
		k    int
		eps  float64
		opts laplacian.EmbedOptions
	)
	cmd := &cobra.Command{
		Use:   "embed IN -k K",
		Short: "Give each vertex coordinates, from the lowest eigenvectors",
		Long: `Embed writes a line for each vertex: its name and K coordinates. They are the
Laplacian eigenmap: the solutions of L·x = λ·D·x, for the degrees D, with the K
lowest eigenvalues and xᵀDx = 1. These are the eigenvalues of the normalised
Laplacian, and D^½·x are its unit eigenvectors.

The zero eigenvalue of each component is left out. The summary has the
eigenvalues and their residuals.`,
		Example: `  specsparse embed graph.txt -k 2 -o coordinates.csv
  specsparse embed dense.mtx -k 10 --eps 0.3 -o coordinates.txt --json`,
		Args:    files("IN"),
		PreRunE: requires("k"),
		RunE: func(cmd *cobra.Command, args []string) error {
			opts.Seed, opts.Progress = a.seed, a.console.update
			return a.embed(cmd.Context(), args[0], k, eps, &opts)
		},
	}
	flags := cmd.Flags()
	flags.VarP(count(&k), "k", "k", "find `K` coordinates for each vertex")
	flags.BoolVar(&opts.Unnormalized, "unnormalized", false, "use the unit eigenvectors of L itself")
	flags.BoolVar(&opts.Regularized, "regularize", false, "add the mean degree to every degree, which suits social networks")
	cmd.MarkFlagsMutuallyExclusive("regularize", "unnormalized")
	a.addProblemFlags(flags, &eps)
	return cmd
}

func (a *app) embed(ctx context.Context, path string, k int, eps float64, opts *laplacian.EmbedOptions) error {
	p, err := a.readProblem(ctx, path, eps)
	if err != nil {
		return err
	}
	opts.Original = p.original()
	e, err := laplacian.Embed(ctx, p.graph, k, opts)
	if err != nil {
		return err
	}
	a.warn(summary.AboutResult, e.Warnings...)
	s := &embedSummary{comparison: p.sizes, K: k, Normalized: !opts.Unnormalized, Iterations: e.Iterations, Refined: e.Refined, Regularized: opts.Regularized}
	columns := make([]graphio.Column, k)
	for i, x := range e.Vectors {
		columns[i] = graphio.Column{Title: fmt.Sprint("x", i+1), Values: x}
		s.Eigenvalues, s.Residuals = append(s.Eigenvalues, known(e.Values[i])), append(s.Residuals, known(e.Residuals[i]))
	}
	if err := a.writeColumns(ctx, p.names, columns...); err != nil {
		return err
	}
	matrix := "normalised Laplacian"
	if opts.Unnormalized {
		matrix = "Laplacian"
	} else if opts.Regularized {
		matrix = "regularised Laplacian"
	}
	if e.Refined {
		matrix = "input's " + matrix + ", refined from the sparsifier's"
	} else if p.bounds != nil {
		matrix = "sparsifier's " + matrix
	}
	return a.report(s, append(p.lines,
		"the lowest nonzero eigenvalues of the "+matrix+": "+listed("%.6g", e.Values),
		"every residual is at most "+phrase.Above(slices.Max(e.Residuals)))...)
}

// listed writes the values, or the first few and the last.
func listed[T any](format string, values []T) string {
	const most = 12
	var texts []string
	for _, value := range values {
		texts = append(texts, fmt.Sprintf(format, value))
	}
	if len(texts) > most {
		texts = slices.Replace(texts, most-2, len(texts)-1, "…")
	}
	return strings.Join(texts, ", ")
}
