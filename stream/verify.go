package stream

import (
	"cmp"
	"context"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/certify"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/wgraph"
)

// Report is the outcome of [Verify]. Its vertices are those of G, and then any that only H has.
type Report struct {
	laplacian.Report
	// H is on the report's vertices, which Names names.
	H     *wgraph.Graph
	Names *graphio.Names

	// Vertices, Edges and Components count those of G, once its repeated pairs are merged.
	Vertices   int
	Edges      int64
	Components int
	// Warnings are sentences for a person.
	Warnings []string
}

// Verify is [laplacian.Verify] for a graph G that does not fit in memory. It scans g once into a
// temporary file, as [Spill] does. Vertices are matched by name; those of a source that is no
// [FileSource], like those of an h without names, are called by their numbers.
//
// Of the options it uses Memory, TempDir, MergeRule, FailureProbability, Seed and Progress, and
// Epsilon as the error that the caller wants to know about. Its errors are those of [Sparsify].
func Verify(ctx context.Context, g Source, h *graphio.Data, opts *Options) (*Report, error) {
	goal := cmp.Or(opts, &Options{}).Epsilon
	opts, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	if h == nil || h.Graph == nil {
		return nil, &wgraph.ArgumentError{Name: "graph", Value: nil, Want: "a graph"}
	}
	disk, err := copyBeside(ctx, g, h.Graph, opts, false)
	if err != nil {
		return nil, err
	}
	defer disk.Close()
	r := &Report{Vertices: disk.Vertices(), Edges: disk.Edges(), Warnings: disk.warnings}
	vertices := &graphio.Data{Graph: (*wgraph.Graph)(csr.FromEdges(r.Vertices, nil)), Names: fileOf(g).Names()}
	if _, r.H, r.Names, err = graphio.Align(vertices, h); err != nil {
		return nil, err
	}
	if _, r.Components, err = edges.Components(ctx, disk); err != nil {
		return nil, err
	}
	c, err := disk.compare(ctx, r.H, goal, opts, bounds.NewRisk(opts.FailureProbability))
	if err != nil {
		return nil, err
	}
	r.Bounds = laplacian.Bounds(*c.Public())
	if err := certify.Witnesses(ctx, c, &r.High, &r.Low); err != nil {
		return nil, err
	}
	return r, nil
}

// measureAgainst certifies h, which is on the source's vertices, by one more scan of src. It is
// read through an edgeFilter, as it was for h.
func measureAgainst(ctx context.Context, src Source, h *wgraph.Graph, opts *Options, risk *bounds.Risk) (*laplacian.Bounds, error) {
	disk, err := copyBeside(ctx, &edgeFilter{src: src, opts: opts}, h, opts, true)
	if err != nil {
		return nil, err
	}
	defer disk.Close()
	if disk.Vertices() > h.NumVertices() {
		return nil, &wgraph.ArgumentError{Name: "vertex count of a later pass", Value: disk.Vertices(), Want: "that of the first"}
	}
	c, err := disk.compare(ctx, h, opts.Epsilon, opts, risk)
	if err != nil {
		return nil, err
	}
	return (*laplacian.Bounds)(c.Public()), nil
}

// copyBeside is copyToDisk for a comparison with h.
func copyBeside(ctx context.Context, src Source, h *wgraph.Graph, opts *Options, parallel bool) (*diskGraph, error) {
	return copyToDisk(ctx, src, opts, parallel, func(n int, m int64) int64 {
		return compareBytes(max(n, h.NumVertices()), m, h.NumEdges())
	})
}

// padded is a source with isolated vertices added.
type padded struct {
	edges.Source
	n int
}

func (p padded) Vertices() int { return p.n }

// compare bounds the ratio for an h that has at least g's vertices.
func (g *diskGraph) compare(ctx context.Context, h *wgraph.Graph, goal float64, opts *Options, risk *bounds.Risk) (*certify.Comparison, error) {
	lightest, heaviest := g.Range()
	var graphs []*csr.Graph
	var err error
	if graphs, g.Unit, err = edges.ConductancesBeside(lightest, heaviest, h); err != nil {
		return nil, err
	}
	if same, err := g.equals(ctx, graphs[0]); same || err != nil {
		return &certify.Comparison{Range: bounds.Exact, Found: [2]float64{1, 1}}, err
	}
	return certify.Compare(ctx, padded{g, h.NumVertices()}, graphs[0], certify.Options{
		Goal: goal, Risk: risk, Key: rng.New(opts.Seed, "verify"), OnStep: edges.Counter("certifying", opts.Progress),
	})
}

func (g *diskGraph) equals(ctx context.Context, h *csr.Graph) (bool, error) {
	if g.Edges() != int64(h.M()) {
		return false, nil
	}
	same := true
	err := edges.Each(ctx, g, func(e csr.Edge) {
		id, ok := h.Find(e.U, e.V)
		same = same && ok && h.Weight(id) == e.W
	})
	return same, err
}
