package tree

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/repeats"
	"github.com/specsparse/specsparse/internal/graph/sides"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/stream"
	"github.com/specsparse/specsparse/wgraph"
)

// Result is a certified sparsifier of all the input.
type Result struct {
	Graph    *wgraph.Graph
	Names    *graphio.Names
	Bounds   *laplacian.Bounds
	EdgesIn  int64
	Reading  repeats.Reading
	ReadAs   graphio.ReadAs // of the first file
	Warnings []string
}

// Run has execute run the pipeline to its end. The nodes leave their parts in the folder scratch, which they and
// the caller must all reach.
func (j *Job) Run(ctx context.Context, scratch string, execute func(context.Context, *beam.Pipeline) error) (*Result, error) {
	remove, err := j.plan.makeFolder(ctx, scratch)
	if err != nil {
		return nil, err
	}
	defer remove()
	if err := execute(ctx, j.pipeline()); err != nil {
		return nil, explainJob(err)
	}
	if bad, err := j.plan.load(ctx, fault, nil); err == nil {
		return nil, errors.New(bad.Fault)
	}
	var edges []wgraph.Edge
	root, err := j.plan.load(ctx, place{j.plan.top(), 0}, func(e wgraph.Edge) { edges = append(edges, e) })
	if err != nil {
		return nil, err
	}
	root.Edges = edges
	return j.result(root)
}

func (j *Job) result(root *part) (_ *Result, err error) {
	if root.Needed > 0 {
		return nil, fmt.Errorf("in a leaf, %w; --memory sets that, and a smaller --split may need less", &stream.MemoryError{Allowed: j.plan.Memory, Needed: root.Needed})
	}
	r := &Result{Bounds: (*laplacian.Bounds)(root.Bounds.Public()), EdgesIn: root.EdgesIn, ReadAs: root.ReadAs, Warnings: slices.Clone(root.Warnings)}
	if root.Unshown > 0 {
		r.Warnings = append(r.Warnings, "reading gave "+phrase.Count(root.Unshown, "more warning", "more warnings"))
	}
	if r.Reading = root.Reading; r.Reading == "" {
		var warnings []string
		if r.Reading, warnings, err = root.Repeats.Judge(j.plan.policy(), j.plan.summed(), instead); err != nil {
			return nil, err
		}
		r.Warnings = append(r.Warnings, warnings...)
	}
	if r.Bounds.Epsilon == 0 {
		r.Warnings = append(r.Warnings, fit.WhyWhole(j.plan.Epsilon, false))
	}
	if j.plan.Read.Bipartite {
		r.Warnings = append(r.Warnings, root.settleSides()...)
	}
	if j.plan.Read.KeepIDs {
		if err := root.moveToRows(); err != nil {
			return nil, err
		}
	}
	if r.Names, err = graphio.NewNames(root.Names); err != nil {
		return nil, err
	}
	r.Graph, err = wgraph.New(len(root.Names), root.Edges)
	return r, err
}

// settleSides names the second side of a bipartite graph, which no leaf could do alone.
func (out *part) settleSides() (warnings []string) {
	sorted := slices.Clone(out.Names)
	return sides.Settle(out.Names, func(name string) bool {
		_, found := slices.BinarySearchFunc(sorted, name, compareNames)
		return found
	})
}

// moveToRows makes the vertex named i vertex i, as graphio does for one file. The leaves have checked the names.
func (out *part) moveToRows() error {
	if !out.Moves {
		return nil
	}
	rows, n := make([]int, len(out.Names)), 0
	for v, name := range out.Names {
		id, err := strconv.Atoi(name)
		if err != nil {
			return fmt.Errorf("the vertex name %q is no row's number: leave out --keep-ids", name)
		}
		rows[v], n = id, max(n, id+1)
	}
	for i, e := range out.Edges {
		out.Edges[i].U, out.Edges[i].V = rows[e.U], rows[e.V]
	}
	out.Names = make([]string, n)
	for v := range out.Names {
		out.Names[v] = strconv.Itoa(v)
	}
	return nil
}
