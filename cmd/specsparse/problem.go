package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// A problem is the graph of a command that answers with values for each vertex.
type problem struct {
	input
	graph  *wgraph.Graph     // to work on: the input, or its sparsifier
	bounds *laplacian.Bounds // of the sparsifier; nil without one

	sizes comparison // the summary's first keys
	lines []string   // and its first lines
}

// addProblemFlags adds the flags that readProblem and writeColumns follow.
func (a *app) addProblemFlags(flags *pflag.FlagSet, eps *float64) {
	flags.Var(openFraction(eps), "eps", "work on a sparsifier with the certified error `E`, between 0 and 1 (default: none, or 0.5 with a --kernel other than neighbors)")
	a.addInputFlags(flags)
	a.addKernelFlags(flags)
	a.addOutputFlag(flags)
}

// readProblem checks the output, reads the graph and, unless eps is 0 and it is stored, sparsifies it.
func (a *app) readProblem(ctx context.Context, path string, eps float64) (*problem, error) {
	var err error
	if strings.EqualFold(filepath.Ext(a.out.path), ".npy") {
		a.out.format = graphio.NPY
	} else if a.out.format, err = graphio.FormatOfName(a.out.path); err != nil || !a.out.isTable() {
		return nil, fmt.Errorf("cannot write values of vertices to %s: name the output .txt, .tsv, .csv or .npy", a.out.path)
	}
	if err := cmp.Or(a.checkKernelFlags(), a.checkOutput(ctx)); err != nil {
		return nil, err
	}
	in, err := a.readInput(ctx, path)
	if err != nil {
		return nil, err
	}
	p := &problem{input: in, graph: in.stored}
	if eps == 0 && in.stored != nil {
		p.sizes, p.lines = a.sizesOf(in, p.graph), []string{shapeOf(p.graph).describe()}
		return p, nil
	}
	// Making it is most of the work, and nobody keeps it.
	res, err := in.Sparsify(ctx, &spectral.Options{Epsilon: eps, Effort: spectral.Fast, Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return nil, err
	}
	// Faint clusters are found again in the input.
	a.warn(summary.AboutResult, slices.DeleteFunc(res.Warnings, func(w string) bool { return strings.Contains(w, advice.FavorClusters) })...)
	p.graph, p.bounds, p.sizes = res.Graph, res.Bounds, a.sizesOf(in, res.Graph)
	p.sizes.Method = new(string(res.Method))
	p.sizes.Certify(bounds.Public(*p.bounds))
	p.lines = []string{p.sizes.Describe() + ", by method " + *p.sizes.Method, summary.DescribeBounds(bounds.Public(*p.bounds))[0]}
	a.console.begin("working")
	return p, nil
}

// original multiplies by the input's weights. It is nil if the problem's graph is the input.
func (p *problem) original() eigen.Adjacency { return p.Beyond(p.graph) }

// writeColumns writes a "vertex, values…" row for each vertex.
func (a *app) writeColumns(ctx context.Context, names *graphio.Names, columns ...graphio.Column) error {
	a.out.names = names
	if a.beginWriting(); a.out.path == standardStream {
		return graphio.WriteColumns(ctx, a.stdout, names, columns...)
	}
	if a.out.format == graphio.NPY {
		a.warnOfRows(names)
	}
	for v := 0; a.guardsFormulas() && names != nil && v < names.Len(); v++ {
		if phrase.StartsLikeFormula(names.Name(v)) {
			a.warn(summary.AboutOutput, guardedNames)
			break
		}
	}
	return graphio.WriteColumnsFile(ctx, a.out.path, names, columns...)
}

// warnOfRows points out names that an array loses, unless its rows are those of the input.
func (a *app) warnOfRows(names *graphio.Names) {
	first := 0
	if a.out.source == graphio.MatrixMarket || a.out.source == graphio.METIS {
		first = 1
	}
	for v := range names.Len() {
		if names.Name(v) != strconv.Itoa(first+v) {
			a.warn(summary.AboutOutput, fmt.Sprintf("an array holds no names: vertex %s is in row %d, counted from 0; a .csv output has the names, in the same order", names.Name(v), v))
			return
		}
	}
}
