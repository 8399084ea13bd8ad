package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/summary"
	"github.com/specsparse/specsparse/internal/sys/advice"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// readAligned reads two stored graphs, and puts them on the same vertices.
func (a *app) readAligned(ctx context.Context, paths []string, weights meaning) (input, *wgraph.Graph, error) {
	first, err := a.readGraph(ctx, paths[0], weights)
	if err != nil {
		return input{}, nil, err
	}
	second, err := a.readSecond(ctx, paths, first.Format, weights)
	if err != nil {
		return input{}, nil, err
	}
	g, h, names, err := graphio.Align(first, second)
	if err != nil {
		return input{}, nil, err
	}
	a.warnOfStrangers(names, first.Graph.NumVertices())
	return storedInput(g, names), h, nil
}

// warnOfStrangers reports the vertices that come after G's own.
func (a *app) warnOfStrangers(names *graphio.Names, own int) {
	rows := 0 // with --keep-ids, G has the vertices in its gaps too
	for v := 0; a.in.KeepIDs && v < own; v++ {
		id, _ := strconv.Atoi(names.Name(v))
		rows = max(rows, id+1)
	}
	first, count := "", 0
	for v := names.Len() - 1; v >= own; v-- {
		if id, _ := strconv.Atoi(names.Name(v)); id < 0 || id >= rows || strconv.Itoa(id) != names.Name(v) {
			first, count = names.Name(v), count+1
		}
	}
	if count > 0 {
		a.warn(summary.AboutInput, fmt.Sprintf("H has %s that G lacks, such as %q: vertices are matched by name",
			phrase.Count(count, "vertex", "vertices"), first))
	}
}

// readSecond reads the H of a comparison. It is usually a sparsifier's output, so the flags that
// describe the layout of G's file do not hold for it, apart from column names that it has too.
// FormatG is empty if G is still to be read.
func (a *app) readSecond(ctx context.Context, paths []string, formatG graphio.Format, weights meaning) (*graphio.Data, error) {
	defer func(g *summary.Input) { a.read.ReadAs, a.read.H = g, a.read.ReadAs }(a.read.ReadAs)
	path, first := paths[1], a.readOptions(weights)
	plain := graphio.ReadOptions{
		Merge: first.Merge, Negative: first.Negative, Lengths: first.Lengths, Laplacian: first.Laplacian,
		MaxVertices: first.MaxVertices, MaxUnpacked: first.MaxUnpacked, Progress: first.Progress,
	}
	// A .npz file stores each edge twice, and those are no repeats for --merge sum to add. But if G
	// is stored that way too, or may be, the two are read alike.
	doubled := first.Merge == graphio.MergeSum && !canReread(path)
	if first.Merge == graphio.MergeSum && symmetricMatrix(ctx, path, plain) == graphio.NPZ {
		mayBeMatrix := slices.Contains([]graphio.Format{"", graphio.NPZ, graphio.NPY, graphio.XLSX, graphio.Dense, graphio.MatrixMarket}, formatG)
		if doubled = mayBeMatrix && (!canReread(paths[0]) || symmetricMatrix(ctx, paths[0], first) != ""); !doubled {
			plain.Merge = ""
		}
	}
	byName := func(column string) string {
		if _, err := strconv.Atoi(column); err == nil || column == "none" {
			return ""
		}
		return column
	}
	named := plain
	named.Source, named.Target, named.Weight = byName(first.Source), byName(first.Target), byName(first.Weight)
	if named.Source+named.Target+named.Weight != "" && canReread(path) {
		if data, err := a.readWith(ctx, path, named); !errors.As(err, new(*graphio.ParseError)) {
			return data, err
		}
	}
	data, err := a.readWith(ctx, path, plain)
	if e, ok := errors.AsType[*graphio.ParseError](err); ok && first.Bipartite && advice.Names(e.WayOut, "Bipartite") && canReread(path) {
		plain.Bipartite = true // H is rectangular too
		data, err = a.readWith(ctx, path, plain)
	}
	if err == nil && doubled && data.Format == graphio.NPZ {
		a.warn(summary.AboutInput, "--merge sum adds the two triangles of H too, as G is a symmetric matrix or an input is a pipe: if H is not to be doubled, convert it to an edge list first")
	}
	return data, err
}

// symmetricMatrix returns the format of a plain file that holds two equal triangles, and otherwise
// "". It leaves a bad file for the reading proper to report.
func symmetricMatrix(ctx context.Context, path string, opts graphio.ReadOptions) graphio.Format {
	if !canReread(path) {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	var layout graphio.Layout
	var balance uint64 // of hashes, in which an entry cancels its mirror image
	opts.Layout = func(l graphio.Layout) { layout = l }
	scanned, err := graphio.Scan(ctx, file, path, &opts, func(batch []wgraph.Edge) error {
		if layout != graphio.LayoutMatrix {
			return errors.New("not a matrix")
		}
		for _, e := range batch {
			key := rng.Key(math.Float64bits(e.Weight))
			balance += key.Sub(uint64(e.U)).Bits(uint64(e.V)) - key.Sub(uint64(e.V)).Bits(uint64(e.U))
		}
		return nil
	})
	if err != nil || balance != 0 {
		return ""
	}
	return scanned.Format
}
