package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// A problem is the graph of a command that answers with values for each vertex.
type problem struct {
	input  *wgraph.Graph // nil if it is never stored
	graph  *wgraph.Graph // to work on: the input, or its sparsifier
	names  *graphio.Names
	bounds *laplacian.Bounds // of the sparsifier; nil without one

	// cutWeight returns the weight, in the input, of the edges with one end marked.
	cutWeight func(ctx context.Context, side []bool) (float64, error)

	sizes comparison // the summary's first keys
	lines []string   // and its first lines
}

// addProblemFlags adds the flags that readProblem and writeColumns follow.
func (a *app) addProblemFlags(flags *pflag.FlagSet, eps *float64) {
	flags.Var(openFraction(eps), "eps", "work on a sparsifier with the certified error `E`, between 0 and 1")
	a.addInputFlags(flags)
	a.addOutputFlag(flags)
}

// readProblem checks the output, reads the graph and, unless eps is 0, sparsifies it.
func (a *app) readProblem(ctx context.Context, path string, eps float64) (*problem, error) {
	var err error
	if a.out.format, err = graphio.FormatOfName(a.out.path); err != nil || !a.out.isTable() {
		return nil, fmt.Errorf("cannot write values of vertices to %s: name the output .txt, .tsv or .csv", a.out.path)
	}
	if err := a.checkOutput(ctx); err != nil {
		return nil, err
	}
	data, err := a.readGraph(ctx, path, conductances)
	if err != nil {
		return nil, err
	}
	p := &problem{input: data.Graph, graph: data.Graph, names: data.Names, sizes: a.compare(data.Graph, data.Graph)}
	p.cutWeight = func(_ context.Context, side []bool) (float64, error) {
		return connectivity.CutWeight((*csr.Graph)(p.input), side), nil
	}
	if eps == 0 {
		p.lines = []string{shapeOf(p.graph).describe()}
		return p, nil
	}
	res, err := spectral.Sparsify(ctx, p.input, &spectral.Options{Epsilon: eps, Check: spectral.Certify, Seed: a.seed, Progress: a.console.update})
	if err != nil {
		return nil, err
	}
	a.warn(res.Warnings...)
	p.adopt(res.Graph, string(res.Method), res.Bounds)
	a.console.begin("working")
	return p, nil
}

// adopt makes a certified sparsifier the graph to work on.
func (p *problem) adopt(h *wgraph.Graph, method string, b *laplacian.Bounds) {
	p.graph, p.bounds = h, b
	p.sizes.EdgesOut, p.sizes.Method = h.NumEdges(), &method
	p.sizes.Certify(bounds.Public(*b))
	p.lines = []string{p.sizes.Describe() + ", by method " + method, summary.DescribeBounds(bounds.Public(*b))[0]}
}

// writeColumns writes a "vertex, values…" row for each vertex.
func (a *app) writeColumns(ctx context.Context, names *graphio.Names, columns ...graphio.Column) error {
	if a.beginWriting(); a.out.path == standardStream {
		return graphio.WriteColumns(ctx, a.stdout, names, columns...)
	}
	return graphio.WriteColumnsFile(ctx, a.out.path, names, columns...)
}
